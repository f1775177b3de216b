const LIGHT = `color-scheme: light; --page: #f5f6f8; --card: #fff; --text: #1c2128; --faint: #5b6470; --line: #d5d9e0;
  --red: #b3202c; --red-row: #fdedee; --red-word: #f9c0c4; --green: #17702f; --green-row: #e8f8ec; --green-word: #a9e8b9;
  --amber: #855a00; --blue: #0b5cc2;`;

const DARK = `color-scheme: dark; --page: #101318; --card: #191d24; --text: #dfe4ea; --faint: #96a0ad; --line: #333a45;
  --red: #ff8f8f; --red-row: #351e22; --red-word: #762c33; --green: #6fd98b; --green-row: #172d20; --green-word: #215a32;
  --amber: #e8bb55; --blue: #7db7ff;`;

export const STYLE = `
:root { ${LIGHT} --mono: 13px/1.55 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; }
:root[data-theme="dark"] { ${DARK} }
@media (prefers-color-scheme: dark) { :root:not([data-theme]) { ${DARK} } }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
html { scroll-padding-top: 80px; }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.45 system-ui, sans-serif; }
header, main { padding: 12px max(16px, 50% - 560px); }
header { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: 8px 12px; align-items: center;
  background: var(--card); border-bottom: 1px solid var(--line); }
h1 { margin: 0 auto 0 0; font-size: 19px; }
h2 { margin: 6px 0; min-width: 0; font-size: 15px; color: var(--blue); white-space: pre-wrap; overflow-wrap: anywhere; }
h3 { margin: 0; padding: 8px 14px; font: inherit; }
input, button { padding: 5px 10px; border: 1px solid var(--line); border-radius: 6px; background: var(--page);
  color: inherit; font: inherit; }
input { flex: 1 1 150px; min-width: 0; max-width: 300px; }
output:empty { display: none; }
button, summary { cursor: pointer; }
code, .diff, .paths, summary b { font: var(--mono); }
p { margin: 0 14px 8px; white-space: pre-wrap; overflow-wrap: anywhere; }
main > p { margin: 4px 0 12px; }
output, .hint, .paths, figcaption, h3, .others > summary, .distinct summary { color: var(--faint); }
.warning { color: var(--amber); }
section { margin-bottom: 16px; background: var(--card); border: 1px solid var(--line); border-radius: 8px;
  content-visibility: auto; contain-intrinsic-size: auto 240px; }
.group { display: flex; flex-wrap: wrap; align-items: center; padding-left: 14px; border-bottom: 1px solid var(--line); }
.group .command { flex: 1 1 280px; }
summary { padding: 8px 14px; overflow-wrap: anywhere; }
summary b { font-weight: 700; }
.distinct:has(details) + .patch, .others, .others .patch { border-top: 1px solid var(--line); }
.status { padding: 1px 8px; border: 1px solid; border-radius: 10px; font-size: 12px; color: var(--amber); }
.status.new { color: var(--green); }
.status.moved { color: var(--blue); }
.status.conflict { color: var(--red); }
.diff { border-block: 1px solid var(--line); }
.diff > div { display: flex; }
.diff > div::before { content: attr(data-line); flex: 0 0 8ch; padding-right: 1.5ch; text-align: right; color: var(--faint); }
.diff span { position: relative; min-width: 0; padding: 0 1ch 0 2ch; white-space: break-spaces; overflow-wrap: anywhere; }
.diff span::before { position: absolute; left: 0; }
.removed { background: var(--red-row); --word: var(--red-word); }
.removed span::before { content: "-"; color: var(--red); }
.added { background: var(--green-row); --word: var(--green-word); }
.added span::before { content: "+"; color: var(--green); }
mark { background: var(--word); color: inherit; border-radius: 2px; }
.gap { background: var(--page); color: var(--amber); }
.diff > .gap::before { content: "⋮"; }
.command { display: flex; gap: 12px; align-items: center; justify-content: flex-end; min-width: 0; padding: 6px 14px; }
.command code { overflow: hidden; max-width: 56ch; white-space: nowrap; text-overflow: ellipsis; user-select: all; color: var(--faint); }
.command button { flex: none; padding-block: 2px; font-size: 13px; }
.copied::after { content: " ✓"; color: var(--green); }
.images { display: grid; grid-template-columns: repeat(auto-fit, minmax(240px, 1fr)); gap: 14px; padding: 0 14px 14px; }
figure { margin: 0; font-size: 13px; }
img { display: block; max-width: 100%; outline: 1px solid var(--line);
  background: repeating-conic-gradient(#e2e2e2 0 25%, #fff 0 50%) 0 0 / 16px 16px; }
.difference { display: grid; place-items: start; isolation: isolate; }
.difference img { grid-area: 1 / 1; background: #fff; }
.difference img + img { mix-blend-mode: difference; }
`;
