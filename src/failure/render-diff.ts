import type { Palette } from "./color";
import type { DiffRow } from "./diff-rows";
import type { Span } from "./word-diff";

/** The shortest line that gets carets. In a shorter one the changed word is easy to see. */
export const MARK_FROM = 32;

/** Without colour, carets under a long line point at its changed words. Only ASCII is sure to line up. */
function carets(spans: Span[]): string {
  const text = spans.map((span) => span.text).join("");
  if (text.length < MARK_FROM || /[^ -~·→…␀-␡]/.test(text)) return "";
  return spans
    .map((span) => (span.changed ? "^" : " ").repeat(span.text.length))
    .join("")
    .trimEnd();
}

/** The lines of a diff. The number before each also keeps Jest from taking one for a stack frame. */
export function renderDiff(rows: readonly DiffRow[], colors: Palette): string[] {
  const numberOf = (row: DiffRow): number => (row.kind === "gap" ? 0 : (row.newLine ?? row.oldLine ?? 0));
  const width = String(rows.reduce((most, row) => Math.max(most, numberOf(row)), 1)).length;
  const blank = " ".repeat(width);
  return rows.flatMap((row) => {
    if (row.kind === "gap") return colors.dim(`${blank} ⋮ ${row.text}`.trimEnd());
    const gutter = colors.dim(`${String(numberOf(row)).padStart(width)} │`);
    const text = row.spans.map((span) => (span.changed ? colors.inverse(span.text) : span.text)).join("");
    if (row.kind === "same") return `${gutter}   ${text}`.trimEnd();
    const line = row.kind === "removed" ? colors.red(`- ${text}`.trimEnd()) : colors.green(`+ ${text}`.trimEnd());
    const marks = colors.enabled ? "" : carets(row.spans);
    return marks === "" ? `${gutter} ${line}` : [`${gutter} ${line}`, `${blank} │   ${marks}`];
  });
}
