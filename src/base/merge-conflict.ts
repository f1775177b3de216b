// The markers that git leaves in a file when a merge fails, in its `merge`, `diff3` and `zdiff3` styles.

/** One conflict. Its offsets cover whole lines, from the first marker to the last. */
export interface Hunk {
  start: number;
  end: number;
  ours: string;
  theirs: string;
  /** The first and the last marker line, which name the branches. */
  opening: string;
  closing: string;
}

export type MergeSide = "ours" | "theirs";

/** A marker has seven characters, unless the attribute `conflict-marker-size` asks for more. */
const MARKER_LINES = /(?<=^|\n)((?:<{7,}|\|{7,}|>{7,})(?: [^\r\n]*)?|={7,})(?:\r?\n|$)/g;

export function hunksIn(text: string): Hunk[] {
  if (!text.includes("<<<<<<<")) return [];
  const hunks: Hunk[] = [];
  const endOf = (marker: RegExpExecArray): number => marker.index + marker[0].length;
  const sizeOf = ([line]: RegExpExecArray): number => line.search(/\s|$/);
  let markers: RegExpExecArray[] = [];
  for (const marker of text.matchAll(MARKER_LINES)) {
    const [opening, afterOurs] = markers;
    if (marker[0].startsWith("<")) markers = [marker];
    else if (opening === undefined || sizeOf(marker) !== sizeOf(opening)) continue;
    else if (!marker[0].startsWith(">")) markers.push(marker);
    else {
      const divider = markers.find(([line]) => line.startsWith("="));
      markers = [];
      if (afterOurs === undefined || divider === undefined) continue;
      hunks.push({
        start: opening.index,
        end: endOf(marker),
        ours: text.slice(endOf(opening), afterOurs.index),
        theirs: text.slice(endOf(divider), marker.index),
        opening: opening[1] as string,
        closing: marker[1] as string,
      });
    }
  }
  return hunks;
}

export const hasConflictMarkers = (text: string): boolean => hunksIn(text).length > 0;

/** The text with each of the hunks replaced by one of its sides. */
export function sideOf(text: string, side: MergeSide, hunks: readonly Hunk[] = hunksIn(text)): string {
  const parts = hunks.map((hunk, index) => text.slice(hunks[index - 1]?.end ?? 0, hunk.start) + hunk[side]);
  return parts.join("") + text.slice(hunks.at(-1)?.end ?? 0);
}

/** Writes `ours` and `theirs` as a git conflict, with the marker lines of the given hunk. */
export function withMarkers(ours: string, theirs: string, { opening, closing }: Hunk): string {
  return [opening, ours, "=".repeat(opening.search(/ |$/)), theirs, closing].join("\n");
}

/** What a reviewer is told about a stored text with markers. A value that has markers of its own is no conflict. */
export function mergeNotes(stored: string | null, value: string, holder = "the snapshot"): string[] {
  if (stored === null || !hasConflictMarkers(stored) || hasConflictMarkers(value)) return [];
  return [`merge conflict: ${holder} has merge-conflict markers; accepting the new value repairs it`];
}

export const isMarkerLine = (line: string): boolean => line.search(MARKER_LINES) === 0;
