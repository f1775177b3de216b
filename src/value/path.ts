import { quote } from "./quote";
import { isPrimitive, type Node } from "./tree";

/** One step into a value: a key, or an index. */
export type PathStep = string | number;

/** The characters of a key that can follow a dot in a selector. */
export const BARE_KEY = "[\\p{L}\\p{M}\\p{N}_$@#-]+";

const IS_BARE = new RegExp(`^${BARE_KEY}$`, "u");

/** A path as the selector that picks it: `.users[0]["full name"]`. */
export function formatPath(steps: readonly PathStep[]): string {
  const parts = steps.map((step) =>
    typeof step === "number" ? `[${step}]` : IS_BARE.test(step) ? `.${step}` : `[${quote(step)}]`,
  );
  return parts.join("") || ".";
}

const PRINTED_STEP = /\.[^.[]*|\[(?:"(?:[^"\\]|\\.)*"|\d+)\]/g;

/** Shortens a printed path so that it still picks its value: a long key becomes `.*`, and the steps in the middle `.**`. */
export function shortSelector(path: string, longest: number): string {
  if (path.length <= longest) return path;
  const steps = (path.match(PRINTED_STEP) ?? []).map((step) => (step.length > longest / 2 ? ".*" : step));
  if (steps.join("").length <= longest) return steps.join("");
  let [start, end] = ["", ""];
  while (end.length + (steps.at(-1) as string).length <= longest / 2) end = steps.pop() + end;
  while (start.length + (steps[0] as string).length + end.length + 3 <= longest) start += steps.shift();
  return `${start}.**${end}`;
}

/** A path for a message. */
export const shortPath = (steps: readonly PathStep[]): string => shortSelector(formatPath(steps), 80);

/** The step that leads to the value under a key. Keys of a Map can be anything. */
export function stepOf(key: Node): PathStep {
  if (typeof key === "string") return key;
  if (typeof key === "number" && Number.isSafeInteger(key) && key >= 0) return key;
  if (isPrimitive(key)) return String(key);
  if (key.kind !== "atom") return `<${key.tag || (key.kind === "list" ? "array" : "object")}>`;
  if (key.tag.startsWith("symbol")) return `Symbol(${key.value ?? ""})`;
  return key.value === undefined ? `<${key.tag}>` : String(key.value);
}
