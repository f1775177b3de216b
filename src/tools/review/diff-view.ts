// A diff's rows on the screen. Long lines wrap, so that no change lies beyond the edge.
import type { DiffRow } from "../../failure/diff-rows";
import { MARK_FROM } from "../../failure/render-diff";
import { fit, type Line, piece, type Style, widthOf, wrap } from "./cells";

type TextRow = Exclude<DiffRow, { kind: "gap" }>;

export interface DiffLayout {
  columns: number;
  sideBySide: boolean;
  /** Without colour, carets point at the changed words. */
  carets: boolean;
}

const LOOKS: Record<TextRow["kind"], [sign: string, ...styles: Style[]]> = {
  same: [" "],
  removed: ["-", "red"],
  added: ["+", "green"],
};

function caretsUnder(line: Line): string {
  return line
    .map((each) => (each.styles.includes("inverse") ? "^" : " ").repeat(widthOf([each])))
    .join("")
    .trimEnd();
}

function layOutRow(
  row: TextRow,
  label: number | string | undefined,
  digits: number,
  width: number,
  carets: boolean,
): Line[] {
  const [sign, ...styles] = LOOKS[row.kind];
  const text = row.spans.map((span) => piece(span.text, ...styles, ...(span.changed ? (["inverse"] as const) : [])));
  const pointsOut = carets && row.kind !== "same" && widthOf(text) >= MARK_FROM;
  const gutter = (start: string): Line => [piece(` ${start.padStart(digits)} │ `, "dim")];
  return wrap(text, width - digits - 6).flatMap((line, index) => {
    const start =
      index === 0 ? [...gutter(String(label)), piece(`${sign} `, ...styles)] : [...gutter(""), piece("↪ ", "dim")];
    const marks = pointsOut ? caretsUnder(line) : "";
    return [[...start, ...line], ...(marks === "" ? [] : [[...gutter(""), piece(`  ${marks}`)]])];
  });
}

/** Pairs each row with the one beside it in the side-by-side view. */
function* pairs(rows: readonly DiffRow[]): Generator<[DiffRow | undefined, DiffRow | undefined]> {
  for (let index = 0; index < rows.length; ) {
    const run = (kind: DiffRow["kind"]): DiffRow[] => {
      const start = index;
      while (rows[index]?.kind === kind) index++;
      return rows.slice(start, index);
    };
    const [removed, added] = [run("removed"), run("added")];
    if (removed.length + added.length === 0) yield [rows[index], rows[index++]];
    for (let n = 0; n < Math.max(removed.length, added.length); n++) yield [removed[n], added[n]];
  }
}

export function diffView(rows: readonly DiffRow[], { columns, sideBySide, carets }: DiffLayout): Line[] {
  const last = rows.reduce(
    (most, row) => (row.kind === "gap" ? most : Math.max(most, row.oldLine ?? 0, row.newLine ?? 0)),
    1,
  );
  const digits = Math.max(3, String(last).length);
  const gap = (text: string): Line[] => [
    fit([piece(` ${" ".repeat(digits)} ⋮ `, "dim"), piece(text && `${text}: w shows all`, "yellow")], columns),
  ];
  if (!sideBySide) {
    return rows.flatMap((row) =>
      row.kind === "gap" ? gap(row.text) : layOutRow(row, row.newLine ?? row.oldLine, digits, columns, carets),
    );
  }
  const half = Math.floor(columns / 2);
  const blank: Line = [piece(` ${" ".repeat(digits)} │`, "dim")];
  const side = (row: DiffRow | undefined, number: "oldLine" | "newLine"): Line[] =>
    row === undefined || row.kind === "gap" ? [] : layOutRow(row, row[number], digits, half, carets);
  return [...pairs(rows)].flatMap(([before, after]) => {
    if (before?.kind === "gap") return gap(before.text);
    const [left, right] = [side(before, "oldLine"), side(after, "newLine")];
    return Array.from({ length: Math.max(left.length, right.length) }, (_, n) => [
      ...(left[n] ?? blank),
      { ...piece(""), column: half },
      ...(right[n] ?? blank),
    ]);
  });
}

/** One of a group's distinct lines, with how often it occurs in the place of a line number. */
export function countedView(rows: readonly DiffRow[], count: number, digits: number, layout: DiffLayout): Line[] {
  const width = Math.max(3, digits);
  return rows.flatMap((row, index) =>
    row.kind === "gap"
      ? [fit([piece(` ${" ".repeat(width)} ⋮ `, "dim"), piece(row.text, "yellow")], layout.columns)]
      : layOutRow(row, index === 0 ? `${count}×` : "", width, layout.columns, layout.carets),
  );
}
