// The rows of a text diff. Line numbers and signs come from the style sheet, so that they are not copied with the text.

import { useMemo } from "preact/hooks";
import type { Row } from "../protocol";

type TextRow = Exclude<Row, { kind: "gap" }>;

function Cell({ row, label }: { row?: TextRow; label?: number | string }) {
  if (row === undefined) return <div class="line blank" />;
  const Text = row.kind === "removed" ? "del" : row.kind === "added" ? "ins" : "span";
  return (
    <div class={`line ${row.kind}`} data-label={label}>
      <Text>{row.spans.map(({ text, changed }, index) => (changed ? <mark key={index}>{text}</mark> : text))}</Text>
    </div>
  );
}

const Gap = ({ text, wayOut }: { text: string; wayOut: string }) => (
  <div class={text ? "gap cut" : "gap"}>{text && `${text}: ${wayOut}`}</div>
);

/** Each row with the one that stands beside it. */
function paired(rows: readonly Row[]): Array<[Row | undefined, Row | undefined]> {
  const pairs: Array<[Row | undefined, Row | undefined]> = [];
  for (let index = 0; index < rows.length; ) {
    const [removed = [], added = []] = ["removed", "added"].map((kind) => {
      const start = index;
      while (rows[index]?.kind === kind) index++;
      return rows.slice(start, index);
    });
    if (removed.length + added.length === 0) pairs.push([rows[index], rows[index++]]);
    for (let n = 0; n < Math.max(removed.length, added.length); n++) pairs.push([removed[n], added[n]]);
  }
  return pairs;
}

interface DiffProps {
  rows: Row[];
  /** How to see what is left out. */
  wayOut: string;
  isSideBySide?: boolean;
  /** Shown before the first row. If it is set, no line numbers are shown. */
  label?: string;
}

export function DiffView({ rows, wayOut, isSideBySide, label }: DiffProps) {
  // Memoized, since the page is redrawn twice a second and a diff can have thousands of rows.
  return useMemo(() => {
    const oneColumn = (row: Row, index: number) => {
      if (row.kind === "gap") return <Gap text={row.text} wayOut={wayOut} />;
      return <Cell row={row} label={label === undefined ? (row.newLine ?? row.oldLine) : index === 0 ? label : ""} />;
    };
    const twoColumns = ([left, right]: [Row | undefined, Row | undefined]) => {
      if (left?.kind === "gap") return <Gap text={left.text} wayOut={wayOut} />;
      const after = right as TextRow | undefined;
      return (
        <div class="pair">
          <Cell row={left} label={left?.oldLine} />
          <Cell row={after} label={after?.newLine} />
        </div>
      );
    };
    return <div class="diff">{isSideBySide ? paired(rows).map(twoColumns) : rows.map(oneColumn)}</div>;
  }, [rows, wayOut, isSideBySide, label]);
}
