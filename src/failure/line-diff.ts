// A line diff in bounded time: the plain algorithm takes 13 s on 10,000 wholly different lines.
import { diff } from "../host/libraries";

/**
 * Old lines `oldStart` to `oldEnd` are replaced by new lines `newStart` to `newEnd`. They count from 0, ends excluded.
 */
export interface LineChange {
  oldStart: number;
  oldEnd: number;
  newStart: number;
  newEnd: number;
  /** The lines pair one to one, and all are only indented in the same way. */
  isIndentation?: boolean;
}

export interface LineDiff {
  oldLines: string[];
  newLines: string[];
  changes: LineChange[];
}

type LinePair = [oldLine: number, newLine: number];

/** The search costs about the square of the number of edits. This is the sum of those squares that one diff may spend. */
const BUDGET = 600_000;
const MOST_EDITS = 500;

class Aligner {
  /** The lines that stay, in order. */
  readonly pairs: LinePair[] = [];
  private budget = BUDGET;

  constructor(
    private readonly a: readonly string[],
    private readonly b: readonly string[],
  ) {}

  align(aStart: number, aEnd: number, bStart: number, bEnd: number, maySplit: boolean): void {
    const { a, b, pairs } = this;
    while (aStart < aEnd && bStart < bEnd && a[aStart] === b[bStart]) pairs.push([aStart++, bStart++]);
    let tail = 0;
    while (aStart < aEnd - tail && bStart < bEnd - tail && a[aEnd - tail - 1] === b[bEnd - tail - 1]) tail++;
    [aEnd, bEnd] = [aEnd - tail, bEnd - tail];
    if (aStart < aEnd && bStart < bEnd) {
      // Lines that occur on only one side are certainly changed, so they are left out of the search.
      const olds = linesAlsoIn(a, aStart, aEnd, new Set(b.slice(bStart, bEnd)));
      const news =
        olds.length === 0 ? [] : linesAlsoIn(b, bStart, bEnd, new Set(olds.map((line) => a[line] as string)));
      if (olds.length > 0 && !this.search(olds, news)) {
        const anchors = maySplit ? this.anchors(olds, news) : [];
        if (anchors.length === 0) this.alignByPosition(aStart, aEnd, bStart, bEnd);
        else this.alignBetween(anchors, aStart, aEnd, bStart, bEnd);
      }
    }
    for (let index = 0; index < tail; index++) pairs.push([aEnd + index, bEnd + index]);
  }

  private search(olds: number[], news: number[]): boolean {
    const maxEditLength = Math.min(MOST_EDITS, Math.floor(Math.sqrt(Math.max(0, this.budget))));
    if (Math.abs(olds.length - news.length) > maxEditLength) return false;
    const comparator = (oldLine: number, newLine: number): boolean => this.a[oldLine] === this.b[newLine];
    const parts = diff().diffArrays(olds, news, { comparator, maxEditLength });
    let [i, j, kept] = [0, 0, 0];
    for (const { added, removed, count } of parts ?? []) {
      if (!added && !removed) {
        for (let n = 0; n < count; n++) this.pairs.push([olds[i + n] as number, news[j + n] as number]);
        kept += count;
      }
      if (!added) i += count;
      if (!removed) j += count;
    }
    this.budget -= (parts ? olds.length + news.length - 2 * kept : maxEditLength) ** 2;
    return parts !== undefined;
  }

  /** The longest run, in the same order on both sides, of lines that each side has exactly once. */
  private anchors(olds: number[], news: number[]): LinePair[] {
    const [oldOnce, newOnce] = [singleLines(this.a, olds), singleLines(this.b, news)];
    type Link = { pair: LinePair; before: Link | undefined };
    const ends: Link[] = [];
    for (const [text, oldLine] of oldOnce) {
      const newLine = newOnce.get(text) ?? -1;
      if (oldLine < 0 || newLine < 0) continue;
      let [low, high] = [0, ends.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if ((ends[middle] as Link).pair[1] < newLine) low = middle + 1;
        else high = middle;
      }
      ends[low] = { pair: [oldLine, newLine], before: ends[low - 1] };
    }
    const run: LinePair[] = [];
    for (let link = ends.at(-1); link; link = link.before) run.push(link.pair);
    return run.reverse();
  }

  private alignBetween(anchors: LinePair[], aStart: number, aEnd: number, bStart: number, bEnd: number): void {
    for (const anchor of anchors) {
      this.align(aStart, anchor[0], bStart, anchor[1], false);
      this.pairs.push(anchor);
      [aStart, bStart] = [anchor[0] + 1, anchor[1] + 1];
    }
    this.align(aStart, aEnd, bStart, bEnd, false);
  }

  /** Pairs lines by their position. This is the last resort, and is right for values that were changed in place. */
  private alignByPosition(aStart: number, aEnd: number, bStart: number, bEnd: number): void {
    for (; aStart < aEnd && bStart < bEnd; aStart++, bStart++) {
      if (this.a[aStart] === this.b[bStart]) this.pairs.push([aStart, bStart]);
    }
  }
}

function linesAlsoIn(lines: readonly string[], start: number, end: number, other: Set<string>): number[] {
  const found: number[] = [];
  for (let line = start; line < end; line++) if (other.has(lines[line] as string)) found.push(line);
  return found;
}

/** Maps each line's text to its index, or to -1 if the text occurs more than once. */
function singleLines(lines: readonly string[], among: number[]): Map<string, number> {
  const found = new Map<string, number>();
  for (const line of among) found.set(lines[line] as string, found.has(lines[line] as string) ? -1 : line);
  return found;
}

/** Compares two texts by line. `null` has no lines, and a final newline makes a last, empty line. */
export function diffLines(oldText: string | null, newText: string | null): LineDiff {
  return diffLists(oldText?.split("\n") ?? [], newText?.split("\n") ?? []);
}

export function diffLists(oldLines: string[], newLines: string[]): LineDiff {
  const aligner = new Aligner(oldLines, newLines);
  aligner.align(0, oldLines.length, 0, newLines.length, true);
  aligner.pairs.push([oldLines.length, newLines.length]);
  const changes: LineChange[] = [];
  let [oldStart, newStart] = [0, 0];
  for (const [oldEnd, newEnd] of aligner.pairs) {
    if (oldEnd > oldStart || newEnd > newStart) changes.push({ oldStart, oldEnd, newStart, newEnd });
    [oldStart, newStart] = [oldEnd + 1, newEnd + 1];
  }
  return { oldLines, newLines, changes };
}

export function countLines({ changes }: LineDiff): [removed: number, added: number] {
  return [
    changes.reduce((sum, { oldStart, oldEnd }) => sum + oldEnd - oldStart, 0),
    changes.reduce((sum, { newStart, newEnd }) => sum + newEnd - newStart, 0),
  ];
}
