import { formatPath, type PathStep } from "../value/path";
import type { Segment } from "./selector";

export const EVERY_ELEMENT: Segment = { kind: "slice", start: undefined, end: undefined };

function printSegment(segment: Segment): string {
  if (segment.kind === "key") return formatPath([segment.key]);
  if (segment.kind === "index") return formatPath([segment.index]);
  if (segment.kind !== "slice") return segment.kind === "any" ? ".*" : ".**";
  const { start, end } = segment;
  return start === undefined && end === undefined ? "[]" : `[${start ?? ""}:${end ?? ""}]`;
}

export function printSelector(segments: readonly Segment[]): string {
  return segments.map(printSegment).join("") || ".";
}

/** The selector for a path in every element: `.users[].id` for `.users[3].id`. */
export function inEveryElement(steps: readonly PathStep[]): string {
  return printSelector(steps.map((key) => (typeof key === "number" ? EVERY_ELEMENT : { kind: "key", key })));
}
