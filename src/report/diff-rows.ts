// A diff as rows of safe text, for a failure, the review screen or a page to lay out.
import type { Change, LineDiff } from "./line-diff";
import { plural, visible } from "./visible";
import { commonPrefixLength, diffWords, type Span } from "./word-diff";

export type DiffRow =
  | {
      kind: "same" | "removed" | "added";
      /** From 1. A removed line has only the old number, an added one only the new. */
      oldLine?: number;
      newLine?: number;
      /** Invisible characters are already symbols. */
      spans: Span[];
    }
  | { kind: "gap"; text: string };

export interface RowLimits {
  /** Unchanged lines around each change. */
  context: number;
  /** Rows in all. The changes that do not fit are counted. */
  rows: number;
  /** Lines on each side of one change. */
  run: number;
  /** Characters of a line. A longer one shows the part around its first difference. */
  width: number;
}

export const MESSAGE_LIMITS: RowLimits = { context: 3, rows: 120, run: 40, width: 240 };

/** Marking words costs far more than listing lines, so in a long diff only so many pairs get marks. */
const MOST_MARKED = 2000;

function clip(line: string, focus: number, width: number): string {
  if (line.length <= width) return line;
  const start = Math.max(0, Math.min(focus - Math.floor(width / 3), line.length - width));
  return `${start > 0 ? "…" : ""}${line.slice(start, start + width)}${start + width < line.length ? "…" : ""}`;
}

function show(spans: Span[], trailingBlanks: boolean): Span[] {
  const length = spans.reduce((sum, span) => sum + span.text.length, 0);
  const whole = spans.map((span) => span.text).join("");
  const blanksFrom = trailingBlanks ? whole.trimEnd().length : length;
  let offset = 0;
  return spans.map(({ text, changed }) => {
    const cut = Math.max(0, blanksFrom - offset);
    offset += text.length;
    return { text: visible(text.slice(0, cut) + text.slice(cut).replaceAll(" ", "·")), changed };
  });
}

class RowBuilder {
  readonly rows: DiffRow[] = [];
  private marked = 0;

  constructor(
    private readonly diff: LineDiff,
    private readonly limits: RowLimits,
  ) {}

  same(oldStart: number, newStart: number, count: number): void {
    for (let n = 0; n < count; n++) {
      const text = clip(this.diff.oldLines[oldStart + n] as string, 0, this.limits.width);
      const spans = show([{ text, changed: false }], false);
      this.rows.push({ kind: "same", oldLine: oldStart + n + 1, newLine: newStart + n + 1, spans });
    }
  }

  change({ oldStart, oldEnd, newStart, newEnd }: Change): void {
    const { run, width } = this.limits;
    const olds = this.diff.oldLines.slice(oldStart, Math.min(oldEnd, oldStart + run));
    const news = this.diff.newLines.slice(newStart, Math.min(newEnd, newStart + run));
    const pairs = olds.slice(0, news.length).map((oldLine, n): [Span[], Span[]] | undefined => {
      if (this.marked++ >= MOST_MARKED) return undefined;
      const newLine = news[n] as string;
      const focus = commonPrefixLength(oldLine, newLine);
      return diffWords(clip(oldLine, focus, width), clip(newLine, focus, width));
    });
    const side = (kind: "removed" | "added", lines: string[], start: number, end: number, all: string[]): void => {
      lines.forEach((line, n) => {
        const spans = show(
          pairs[n]?.[kind === "removed" ? 0 : 1] ?? [{ text: clip(line, 0, width), changed: false }],
          true,
        );
        // An empty last line is how a final newline shows, and it is too easy to overlook.
        if (line === "" && start + n === all.length - 1) {
          spans.push({ text: all.length === 1 ? "‹empty›" : "‹final newline›", changed: false });
        }
        this.rows.push({ kind, [kind === "removed" ? "oldLine" : "newLine"]: start + n + 1, spans });
      });
      const rest = end - start - lines.length;
      if (rest > 0) this.rows.push({ kind: "gap", text: plural(rest, `more ${kind} line`) });
    };
    side("removed", olds, oldStart, oldEnd, this.diff.oldLines);
    side("added", news, newStart, newEnd, this.diff.newLines);
  }
}

export function diffRows(diff: LineDiff, limits: RowLimits = MESSAGE_LIMITS): DiffRow[] {
  const builder = new RowBuilder(diff, limits);
  const { changes } = diff;
  let shownTo = 0;
  for (const [index, change] of changes.entries()) {
    if (builder.rows.length >= limits.rows) {
      builder.rows.push({ kind: "gap", text: plural(changes.length - index, "more change") });
      break;
    }
    const before = Math.min(limits.context, change.oldStart - shownTo);
    if (index > 0 && change.oldStart - before > shownTo) builder.rows.push({ kind: "gap", text: "" });
    builder.same(change.oldStart - before, change.newStart - before, before);
    builder.change(change);
    const after = Math.min(limits.context, (changes[index + 1]?.oldStart ?? diff.oldLines.length) - change.oldEnd);
    builder.same(change.oldEnd, change.newEnd, after);
    shownTo = change.oldEnd + after;
  }
  return builder.rows;
}
