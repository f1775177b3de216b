import { memoizedWeakly } from "../base/memoized";
import { outline, stepsTo } from "../value/outline";
import { formatPath, type PathStep, shortSelector } from "../value/path";
import type { Format } from "../value/print";
import { reorderedRange, walkLevels } from "./blocks";
import type { LineDiff } from "./line-diff";

/** The search stops at this many paths, which is enough to name some and say that there are more. */
const MOST_LINES = 1000;

/** Whether one of the first removed lines is also added. Only then is it worth searching for a changed order. */
function movesLines({ oldLines, newLines, changes }: LineDiff): boolean {
  const bare = (line: string): string => (line.endsWith(",") ? line.slice(0, -1) : line);
  const removed = changes.flatMap(({ oldStart, oldEnd }) => oldLines.slice(oldStart, oldEnd)).slice(0, MOST_LINES);
  const known = new Set(removed.map(bare));
  return changes.some(({ newStart, newEnd }) => newLines.slice(newStart, newEnd).some((line) => known.has(bare(line))));
}

/** The paths of the lists that hold the same items in another order. In plain text, `.` stands for its lines. */
const reorderedPaths = memoizedWeakly((diff: LineDiff): string[] => {
  if (!movesLines(diff)) return [];
  const paths: string[] = [];
  walkLevels(diff.oldLines, diff.newLines, (old, next, steps) => {
    if (reorderedRange(old, next) === undefined) return paths.length < MOST_LINES;
    paths.push(formatPath(steps));
    return false;
  });
  return paths;
});

/** ` (the order changed)`, to follow the changed paths. Empty if nothing has only changed its order. */
export function orderNote(diff: LineDiff, paths: readonly string[]): string {
  const reordered = reorderedPaths(diff);
  if (reordered.length === 0) return "";
  return ` (the order changed${paths.every((path) => reordered.includes(path)) ? "" : atPaths(reordered)})`;
}

/** The outermost paths at which two texts in a structured format differ, in the order of the text. */
export function changedPaths(diff: LineDiff, format: Format): string[] {
  const { oldLines, newLines, changes } = diff;
  if (format === "text" || oldLines.length === 0 || newLines.length === 0) return [];
  const sides = [oldLines, newLines].map((lines, side) => {
    const ranges = changes.map((change): [start: number, end: number] =>
      side === 0 ? [change.oldStart, change.oldEnd] : [change.newStart, change.newEnd],
    );
    const numbers: number[] = [];
    for (const [start, end] of ranges) {
      for (let line = start; line < end && numbers.length < MOST_LINES; line++) numbers.push(line);
    }
    // Unchanged lines between the changes are compared too: when items move, such a line can end up at another path.
    const [first = 0, last = 0] = [ranges[0]?.[0], ranges.at(-1)?.[1]];
    const compared = last - first > MOST_LINES ? numbers : Array.from({ length: last - first }, (_, n) => first + n);
    const changed = new Set(numbers);
    const places = outline(lines.slice(0, (compared.at(-1) ?? -1) + 1), format);
    const found = new Map<string, { steps: PathStep[]; line: number; text: string; isChanged: boolean }>();
    for (const line of compared) {
      const steps = stepsTo(places[line]);
      const entry = found.get(formatPath(steps)) ?? { steps, line, text: "", isChanged: false };
      entry.isChanged ||= changed.has(line);
      // A line also changes when it gains JSON's comma or YAML's dash, though its value does not.
      entry.text += format === "yaml" ? lines[line]?.replace(/^(- | )+/, "") : lines[line]?.replace(/,$/, "");
      found.set(formatPath(steps), entry);
    }
    return found;
  });
  const differing = new Map(
    sides.flatMap((side, index) =>
      [...side].filter(([path, { text, isChanged }]) => isChanged && sides[1 - index]?.get(path)?.text !== text),
    ),
  );
  // A list whose order changed is named in place of all the paths in it.
  const reordered = new Set(reorderedPaths(diff));
  const outer = (steps: PathStep[]): string[] => steps.map((_, length) => formatPath(steps.slice(0, length)));
  const paths = [...differing]
    .sort(([, a], [, b]) => a.line - b.line)
    .flatMap(([path, { steps }]) => {
      const around = outer(steps);
      return around.some((each) => differing.has(each)) ? [] : (around.find((each) => reordered.has(each)) ?? path);
    });
  return [...new Set(paths)];
}

/** ` at .a, .b and 3 more`, or an empty string where only the root can be named. */
export function atPaths(paths: readonly string[], most = 3): string {
  if (paths.length === 0 || paths[0] === ".") return "";
  const shown = paths.slice(0, most).map((path) => shortSelector(path, 80));
  const rest = paths.length - shown.length;
  return ` at ${shown.join(", ")}${rest === 0 ? "" : rest > 99 ? " and many more" : ` and ${rest} more`}`;
}
