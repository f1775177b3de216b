// When a block is wrapped or unwrapped, all its lines get another depth. A plain line diff then pairs each closing
// bracket with the wrong one, and the real changes are lost among the others.

import { countLines, diffLists, type LineChange, type LineDiff } from "../failure/line-diff";
import { indentOf } from "./edit-context";
import { hasWord } from "./edit-kinds";

export const trimIndent = (line: string): string => line.slice(indentOf(line).length);

/** The changes of a diff that ignores indentation. Undefined unless some line with a word was only re-indented. */
export function changesBesideIndentation(diff: LineDiff): LineChange[] | undefined {
  const { oldLines, newLines, changes } = diff;
  const removed = new Map<string, string>();
  for (const { oldStart, oldEnd } of changes) {
    for (const line of oldLines.slice(oldStart, oldEnd)) removed.set(trimIndent(line), line);
  }
  const isShifted = (line: string): boolean => (removed.get(trimIndent(line)) ?? line) !== line && hasWord(line);
  if (!changes.some(({ newStart, newEnd }) => newLines.slice(newStart, newEnd).some(isShifted))) return undefined;
  const loose = diffLists(oldLines.map(trimIndent), newLines.map(trimIndent));
  return countLines(loose)[0] < countLines(diff)[0] ? loose.changes : undefined;
}

/** Equal for lines that gain or lose the same blanks. */
function shiftOf(oldLine: string, newLine: string): string {
  const [before, after] = [indentOf(oldLine), indentOf(newLine)];
  if (after.startsWith(before)) return `+${after.slice(before.length)}`;
  return before.startsWith(after) ? `-${before.slice(after.length)}` : `${before}→${after}`;
}

/** A shorter run of indented lines reads well enough in a plain diff. */
const SHORTEST_RUN = 5;

/** The same diff, with each run of lines that were re-indented by the same amount as a separate change. */
export function alignedPastIndentation(diff: LineDiff): LineDiff {
  const { oldLines, newLines } = diff;
  const loose = changesBesideIndentation(diff);
  if (loose === undefined) return diff;
  const changes: LineChange[] = [];
  let [oldAt, newAt] = [0, 0];
  const addRunsUpTo = (oldEnd: number): void => {
    let run: { change: LineChange; shift: string } | undefined;
    for (; oldAt < oldEnd; oldAt++, newAt++) {
      const [before, after] = [oldLines[oldAt] as string, newLines[newAt] as string];
      if (before === after) {
        // An empty line gets no indentation, so it does not end a run.
        if (before !== "") run = undefined;
        continue;
      }
      const [shift, ends] = [shiftOf(before, after), { oldEnd: oldAt + 1, newEnd: newAt + 1 }];
      if (run?.shift === shift) Object.assign(run.change, ends);
      else {
        run = { change: { oldStart: oldAt, newStart: newAt, ...ends }, shift };
        changes.push(run.change);
      }
      run.change.isIndentation = run.change.oldEnd - run.change.oldStart >= SHORTEST_RUN;
    }
  };
  for (const change of loose) {
    addRunsUpTo(change.oldStart);
    changes.push(change);
    [oldAt, newAt] = [change.oldEnd, change.newEnd];
  }
  addRunsUpTo(oldLines.length);
  return changes.some(({ isIndentation }) => isIndentation) ? { oldLines, newLines, changes } : diff;
}
