// Makes docs/review.svg from what the built `tb review` shows on a pseudo-terminal.
// Run `npm run build`, then `node --import tsx scripts/review-picture.ts`.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { repository, tempProject } from "../test/project/temp-project";
import { type Terminal, tbOnTerminal } from "../test/project/terminal";

const [COLUMNS, ROWS] = [88, 26];
const [CELL, LINE, MARGIN, BAR] = [8.4, 19, 16, 34];
const [BACKGROUND, FOREGROUND] = ["#171b22", "#dfe4ea"];
const COLORS = { 1: "#ff8585", 2: "#6fd98b", 3: "#e8bb55", 6: "#5fcde0" };

const FILES = {
  "test/billing.test.js": `const { describe, test } = require("node:test");
const { assertSnapshot } = require("test-better");
const { customers, invoiceFor } = require("../billing");

describe("billing", () => {
  for (const customer of customers) {
    test("bills a month", () => {
      const invoice = invoiceFor(customer, "2031-04");
      assertSnapshot(invoice, customer.id);
    });
  }
});
`,
  "billing.js": `const next = process.env.NEXT;
exports.customers = Array.from({ length: 212 }, (_, n) => ({ id: "customer-" + (101 + n), n }));
const unit = next ? "members" : "seats";
exports.invoiceFor = ({ n }, month) => ({
  customer: "Harbour Books",
  item: n % 5 ? "Team plan, 10 " + unit : "Extra " + unit + ", billed monthly",
  month,
  total: next && n > 199 ? 0 : 96,
  usage: n % 3 < 2 ? "Within the plan" : "All " + unit + " are in use",
});
`,
};

const escaped = (text: string) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
const left = (column: number) => (MARGIN + column * CELL).toFixed(1);

/** A row's cells, joined where they look alike. Rules are runs of their own. */
function runsOf(terminal: Terminal, row: number) {
  const runs = [];
  for (let column = 0; column < COLUMNS; column++) {
    const cell = terminal.emulator.buffer.active.getLine(row).getCell(column);
    const text = cell.getChars() || " ";
    const look = {
      color: cell.isFgDefault() ? FOREGROUND : COLORS[cell.getFgColor()],
      bold: cell.isBold(),
      dim: cell.isDim(),
      inverse: cell.isInverse(),
      rule: "─━│".includes(text) && text,
    };
    if (JSON.stringify(runs.at(-1)?.look) === JSON.stringify(look)) runs.at(-1).text += text;
    else runs.push({ column, text, look });
  }
  return runs;
}

/** Readers have different fonts, so each character is placed, and rules are shapes. */
function shapes({ column, text, look: { color, bold, dim, inverse, rule } }, row: number) {
  const top = BAR + MARGIN / 2 + row * LINE;
  const width = (text.length * CELL).toFixed(1);
  const box = (x, y, w, h, opacity) =>
    `<rect x="${x}" y="${y}" width="${w}" height="${h}" fill="${color}" opacity="${opacity}"/>`;
  if (rule === "│") return box(left(column + 0.45), top, 1, LINE, 0.3);
  if (rule) return box(left(column), top + (rule === "━" ? 8 : 9), width, rule === "━" ? 3 : 1, dim ? 0.3 : 1);
  const places = [...text].flatMap((character, index) => (character === " " ? [] : left(column + index)));
  const style = `fill="${inverse ? BACKGROUND : color}"${bold ? ' font-weight="bold"' : ""}${dim ? ' opacity=".6"' : ""}`;
  const letters = `<text x="${places.join(" ")}" y="${top + 14}" ${style}>${escaped(text.replaceAll(" ", ""))}</text>`;
  return (inverse ? box(left(column), top + 1, width, LINE - 2, 1) : "") + (places.length > 0 ? letters : "");
}

function picture(terminal: Terminal) {
  const [width, height] = [Math.ceil(COLUMNS * CELL) + 2 * MARGIN, ROWS * LINE + BAR + MARGIN];
  const rows = Array.from({ length: ROWS }, (_, row) =>
    runsOf(terminal, row)
      .map((run) => shapes(run, row))
      .join(""),
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14">
<title>The screen of tb review</title>
<desc>${escaped(terminal.screen())}</desc>
<rect width="${width}" height="${height}" rx="8" fill="${BACKGROUND}"/>
<path d="M0 ${BAR}V8a8 8 0 0 1 8-8H${width - 8}a8 8 0 0 1 8 8V${BAR}z" fill="#282e38"/>
<text x="${width / 2}" y="22" text-anchor="middle" font-size="13" fill="#a5aeba">npx tb review</text>
${rows.filter(Boolean).join("\n")}
</svg>
`;
}

async function main() {
  await using project = await tempProject(FILES);
  await project.test({ UPDATE_SNAPSHOTS: "1" });
  await project.test({ UPDATE_SNAPSHOTS: "pending", NEXT: "1" });
  await using terminal = tbOnTerminal(project, ["review"], { columns: COLUMNS, rows: ROWS });
  await terminal.waitFor("seats → members, in 200 snapshots");
  writeFileSync(join(repository, "docs", "review.svg"), picture(terminal));
}

main();
