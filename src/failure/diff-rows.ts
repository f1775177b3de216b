// A diff as rows of safe text, for a failure, the review screen or a page to lay out.
import { type Clipped, clip, shortenCommonText } from "./clip";
import type { LineChange, LineDiff } from "./line-diff";
import { pairLines } from "./pair-lines";
import { plural, visible } from "./visible";
import { diffWords, type Span } from "./word-diff";

export type DiffRow =
  | {
      kind: "same" | "removed" | "added";
      /** Line numbers count from 1. A removed line has only the old number, an added one only the new. */
      oldLine?: number;
      newLine?: number;
      /** Invisible characters are already symbols. */
      spans: Span[];
    }
  | { kind: "gap"; text: string };

export interface RowLimits {
  /** Unchanged lines around each change. */
  context: number;
  /** The most rows to show. The changes that do not fit are only counted. */
  rows: number;
  /** The most removed or added lines to show of one change. */
  run: number;
  /** The most characters to show of a line. A longer one shows the part around its first difference. */
  width: number;
  /** A changed line goes on past `width` up to this length, as far as it differs. */
  longest?: number;
}

const MESSAGE_LIMITS: RowLimits = { context: 3, rows: 120, run: 40, width: 240 };

/** Highlighting changed words is slow, so it stops after this many characters of a diff. */
const MOST_MARKED = 200_000;

type ShownLine = Clipped & { spans?: Span[] };

function visibleSpans(spans: Span[], trailingBlanks: boolean): Span[] {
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
    const unchanged = { ...this.limits, longest: undefined };
    for (let n = 0; n < count; n++) {
      const { text } = clip(this.diff.oldLines[oldStart + n] as string, undefined, unchanged);
      const spans = visibleSpans([{ text, changed: false }], false);
      this.rows.push({ kind: "same", oldLine: oldStart + n + 1, newLine: newStart + n + 1, spans });
    }
  }

  change({ oldStart, oldEnd, newStart, newEnd, isIndentation }: LineChange): void {
    const { limits, diff } = this;
    // The first line stands for the others, unless the whole text is wanted.
    if (isIndentation && oldEnd - oldStart > limits.context) {
      this.change({ oldStart, oldEnd: oldStart + 1, newStart, newEnd: newStart + 1 });
      this.rows.push({ kind: "gap", text: `${plural(oldEnd - oldStart - 1, "more line")} indented the same way` });
      return;
    }
    const olds = diff.oldLines.slice(oldStart, Math.min(oldEnd, oldStart + limits.run));
    const news = diff.newLines.slice(newStart, Math.min(newEnd, newStart + limits.run));
    const [removed, added]: [ShownLine[], ShownLine[]] = [[], []];
    for (const [o, n] of pairLines(olds, news)) {
      const [before, after] = [clip(olds[o] as string, news[n], limits), clip(news[n] as string, olds[o], limits)];
      const spans =
        this.marked < MOST_MARKED ? shortenCommonText(diffWords(before.text, after.text), limits.width) : [];
      // Marking a pair of lines has a fixed cost, however short they are.
      this.marked += Math.max(100, before.text.length + after.text.length);
      removed[o] = { ...before, spans: spans[0] };
      added[n] = { ...after, spans: spans[1] };
    }
    this.side("removed", olds, removed, oldStart, oldEnd);
    this.side("added", news, added, newStart, newEnd);
  }

  private side(kind: "removed" | "added", lines: string[], paired: ShownLine[], start: number, end: number): void {
    const { length } = kind === "removed" ? this.diff.oldLines : this.diff.newLines;
    let hidden = 0;
    for (const [n, line] of lines.entries()) {
      const shown: ShownLine = paired[n] ?? clip(line, undefined, this.limits);
      const spans = visibleSpans(shown.spans ?? [{ text: shown.text, changed: false }], true);
      // An empty last line is how a final newline shows, and it is too easy to overlook.
      if (line === "" && start + n === length - 1) {
        spans.push({ text: length === 1 ? "‹empty›" : "‹final newline›", changed: false });
      }
      const number = start + n + 1;
      this.rows.push(kind === "removed" ? { kind, oldLine: number, spans } : { kind, newLine: number, spans });
      hidden += shown.hidden;
    }
    const rest = end - start - lines.length;
    if (rest > 0) this.rows.push({ kind: "gap", text: plural(rest, `more ${kind} line`) });
    else if (hidden > 0) this.rows.push({ kind: "gap", text: plural(hidden, `more ${kind} character`) });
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
