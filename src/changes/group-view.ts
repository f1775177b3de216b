// How the commands show a group: what its patches change, and on which lines.

import type { Palette } from "../failure/color";
import { type DiffRow, diffRows, type RowLimits } from "../failure/diff-rows";
import { renderDiff } from "../failure/render-diff";
import { plural, visible } from "../failure/visible";
import type { Change } from "./change";
import type { ChangedLines, Edit } from "./edits";
import { editSetOf } from "./groups";
import { READING_LIMITS, shownStatus } from "./view";

const MOST_NAMED = 3;
const LONGEST = 40;

function clipped(text: string): string {
  const characters = [...text.slice(0, 2 * LONGEST + 2)];
  return visible(characters.length > LONGEST ? `${characters.slice(0, LONGEST - 1).join("")}…` : text);
}

/** A word stands by itself. Quotes show where blanks and punctuation start and end. */
function shown(text: string): string {
  const short = clipped(text);
  return /^-?[\p{L}\p{N}_](?:[^,]*[\p{L}\p{M}\p{N}_…])?$/u.test(short) ? short : `"${short}"`;
}

function describe({ from, to, key = "", isWholeLines }: Edit): string {
  const verb = from === "" ? "added" : "removed";
  if (!isWholeLines)
    return clipped(key) + (from && to ? `${shown(from)} → ${shown(to)}` : `${shown(from + to)} ${verb}`);
  const [first = "", ...rest] = (from + to).slice(0, -1).split("\n");
  const more = rest.length > 0 ? ` and ${plural(rest.length, "more line")}` : "";
  return `${first === "" ? "an empty line" : shown(first)}${more} ${verb}`;
}

/** `_openBlock → _beginBlock, in 143 snapshots`, as one line that is safe to print. The patches share a `changeKey`. */
export function headlineOf(group: readonly Change[]): string {
  const snapshots = plural(group.length, "snapshot");
  if (group[0] && shownStatus(group[0]) === "moved") return `only a move to another file, in ${snapshots}`;
  const [first, ...others] = group.map(editSetOf);
  if (first === undefined) return `the same change in ${snapshots}`;
  const phrases = [...first.phrases.keys()];
  const fitsAll = others.every(
    (it) => it?.phrases.size === phrases.length && phrases.every((key) => it.phrases.has(key)),
  );
  const edits = [...new Set([...(fitsAll ? first.phrases : first.edits).values()].map(describe))];
  const rest = edits.length > MOST_NAMED ? ` and ${plural(edits.length - MOST_NAMED, "more edit")}` : "";
  return `${edits.slice(0, MOST_NAMED).join(", ")}${rest}, in ${snapshots}`;
}

export interface DistinctLine {
  lines: ChangedLines;
  /** How often the group's patches make it, all together. */
  count: number;
}

/** The group's changed lines, each once, the most frequent first. None where every patch has the very same lines. */
export function distinctLines(group: readonly Change[]): DistinctLine[] {
  const distinct = new Map<string, DistinctLine>();
  for (const lines of group.flatMap((change) => editSetOf(change)?.lines ?? [])) {
    const key = JSON.stringify(lines);
    distinct.set(key, { lines, count: (distinct.get(key)?.count ?? 0) + 1 });
  }
  return [...distinct.values()].sort((a, b) => b.count - a.count);
}

/** Marking the words of more lines than this takes longer than anyone would read. */
export const MOST_DISTINCT = 1000;

export const countDistinct = (count: number): string => plural(count, "distinct changed line");

export function rowsOf({ lines: [oldLines, newLines] }: DistinctLine, limits: RowLimits): DiffRow[] {
  const changes = [{ oldStart: 0, oldEnd: oldLines.length, newStart: 0, newEnd: newLines.length }];
  // The further line keeps an empty one from being shown as the end of a text.
  return diffRows({ oldLines: [...oldLines, ""], newLines: [...newLines, ""], changes }, { ...limits, context: 0 });
}

/** The distinct lines as text, each with its count where a diff has the number of a line. */
export function renderDistinct(group: readonly Change[], colors: Palette): string[] {
  const distinct = distinctLines(group);
  if (distinct.length === 0) return [];
  const digits = `${distinct[0]?.count}×`.length;
  const entries = distinct
    .slice(0, MOST_DISTINCT)
    .flatMap((line) =>
      renderDiff(rowsOf(line, READING_LIMITS), colors).map((text, index) =>
        text.replace(/[ \d]+(?= [│⋮])/, (index === 0 ? `${line.count}×` : "").padStart(digits)),
      ),
    );
  const rest = distinct.length - MOST_DISTINCT;
  return [`${countDistinct(distinct.length)}:`, ...entries, ...(rest > 0 ? [`and ${rest} more`] : [])];
}
