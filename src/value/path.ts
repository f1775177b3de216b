import { quote } from "./quote";
import { isPrimitive, type Node } from "./tree";

/** One step into a value: a key, or an index. */
export type Step = string | number;

/** The characters of a key that can follow a dot in a selector. */
export const BARE_KEY = "[\\p{L}\\p{M}\\p{N}_$@#-]+";

const IS_BARE = new RegExp(`^${BARE_KEY}$`, "u");

/** A path as the selector that picks it: `.users[0]["full name"]`. */
export function formatPath(steps: readonly Step[]): string {
  const parts = steps.map((step) =>
    typeof step === "number" ? `[${step}]` : IS_BARE.test(step) ? `.${step}` : `[${quote(step)}]`,
  );
  return parts.join("") || ".";
}

/** A path for a message: the middle of a very long one is left out. */
export function shortPath(steps: readonly Step[]): string {
  const short = steps.map((step) => (typeof step === "string" && step.length > 80 ? `${step.slice(0, 80)}…` : step));
  return short.length > 16 ? `${formatPath(short.slice(0, 10))}…${formatPath(short.slice(-4))}` : formatPath(short);
}

/** The step that leads to the value under a key. Keys of a Map can be anything. */
export function stepOf(key: Node): Step {
  if (typeof key === "string") return key;
  if (typeof key === "number" && Number.isSafeInteger(key) && key >= 0) return key;
  if (isPrimitive(key)) return String(key);
  if (key.kind !== "atom") return `<${key.tag || (key.kind === "list" ? "array" : "object")}>`;
  if (key.tag.startsWith("symbol")) return `Symbol(${key.value ?? ""})`;
  return key.value === undefined ? `<${key.tag}>` : String(key.value);
}
