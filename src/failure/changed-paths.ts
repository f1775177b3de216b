import { outline, stepsTo } from "../value/outline";
import { formatPath, type Step, shortSelector } from "../value/path";
import type { Format } from "../value/print";
import type { LineDiff } from "./line-diff";

/** The search stops at this many paths, which is enough to name some and say that there are more. */
const MOST_LINES = 1000;

/** The outermost paths at which two texts in a structured format differ, in the order of the text. */
export function changedPaths({ oldLines, newLines, changes }: LineDiff, format: Format): string[] {
  if (format === "text" || oldLines.length === 0 || newLines.length === 0) return [];
  const sides = [oldLines, newLines].map((lines, side) => {
    const numbers: number[] = [];
    for (const change of changes) {
      const [start, end] = side === 0 ? [change.oldStart, change.oldEnd] : [change.newStart, change.newEnd];
      for (let line = start; line < end && numbers.length < MOST_LINES; line++) numbers.push(line);
    }
    const places = outline(lines.slice(0, (numbers.at(-1) ?? -1) + 1), format);
    const found = new Map<string, { steps: Step[]; line: number; text: string }>();
    for (const line of numbers) {
      const steps = stepsTo(places[line]);
      const entry = found.get(formatPath(steps)) ?? { steps, line, text: "" };
      // A line also changes when it gains JSON's comma or YAML's dash, though its value does not.
      entry.text += format === "yaml" ? lines[line]?.replace(/^(- | )+/, "") : lines[line]?.replace(/,$/, "");
      found.set(formatPath(steps), entry);
    }
    return found;
  });
  const differing = new Map(
    sides.flatMap((side, index) => [...side].filter(([path, { text }]) => sides[1 - index]?.get(path)?.text !== text)),
  );
  const isOutermost = (steps: Step[]): boolean =>
    steps.every((_, length) => !differing.has(formatPath(steps.slice(0, length))));
  return [...differing]
    .filter(([, { steps }]) => isOutermost(steps))
    .sort(([, a], [, b]) => a.line - b.line)
    .map(([path]) => path);
}

/** ` at .a, .b and 3 more`, or nothing where only the root can be named. */
export function atPaths(paths: readonly string[], most = 3): string {
  if (paths.length === 0 || paths[0] === ".") return "";
  const shown = paths.slice(0, most).map((path) => shortSelector(path, 80));
  const rest = paths.length - shown.length;
  return ` at ${shown.join(", ")}${rest === 0 ? "" : rest > 99 ? " and many more" : ` and ${rest} more`}`;
}
