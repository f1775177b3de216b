// Values as they appear in descriptions and messages.

import { isThenable } from "../../base/thenable";
import { isMatcher } from "../../failure/matcher";
import { plural } from "../../failure/visible";
import { util } from "../../host/builtins";
import { buildTree } from "../../value/build";
import { isPlainObject } from "../../value/kinds/object";
import { preview } from "../../value/preview";
import { quote } from "../../value/quote";
import { className } from "../../value/tags";
import type { Node } from "../../value/tree";
import { cachedIterator } from "../collections/iterator-cache";
import { cutRepeats } from "../equality/repeats";

/** The room for a value on one line of a message. */
export const ROOM = 80;

/** Silences a promise that we report as not awaited, so that its rejection does not also end the run. */
export function abandon(promise: PromiseLike<unknown>): void {
  // Calling the `then` of anything else, such as a query builder, could start its work.
  if (Object.prototype.toString.call(promise) === "[object Promise]") promise.then(undefined, () => {});
}

/** Describes a value's type without its content, which may be something that a redaction hides. */
export function describeKind(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return String(value);
  if (typeof value !== "object") return `a ${typeof value}`;
  if (Array.isArray(value)) return "an array";
  if (util.types.isDate(value)) return Number.isNaN(Date.prototype.getTime.call(value)) ? "an invalid date" : "a date";
  if (isMatcher(value)) return "a matcher";
  if (isThenable(value)) return "a promise";
  return isPlainObject(value) ? "an object" : `an instance of ${className(value)}`;
}

const hasStandIn = (value: unknown): boolean => isMatcher(value) || Array.isArray(cachedIterator(value));

/** Prints as `Matcher("a string")`, or as `Iterator [1, 2]` for an iterator that has been read. */
function standIn(value: unknown): object {
  const [name, members] = isMatcher(value)
    ? ["Matcher", { toString: () => value.describe(false) }]
    : ["Iterator", { [Symbol.iterator]: () => (cachedIterator(value) as unknown[]).values() }];
  const StandIn = Object.defineProperty(class {}, "name", { value: name });
  Object.assign(StandIn.prototype, members);
  return new StandIn();
}

/** A tree of the value as it is now, for a later message. */
export function shownTree(value: unknown): Node {
  try {
    return buildTree(value, {
      serializers: [{ test: hasStandIn, serialize: standIn }, cutRepeats(value)],
      rereads: true,
    });
  } catch {
    return { kind: "atom", tag: "unreadable", value: describeKind(value), source: value };
  }
}

export function show(value: unknown, room = ROOM): string {
  return preview(shownTree(value), room);
}

/** Like `show`, but a string gets more room and its end is shown too. */
export function showActual(value: unknown): string {
  if (typeof value !== "string") return show(value);
  if (value.length <= 3 * ROOM) return quote(value);
  return `${quote(value.slice(0, 2 * ROOM))}…${quote(value.slice(-ROOM))} (${plural(value.length, "character")})`;
}

/** As many of the items as fit on a line, and the number of the rest. */
export function listWithinRoom<T>(items: readonly T[], text: (item: T) => string, room = 1.5 * ROOM): string {
  const parts: string[] = [];
  for (let left = room; left > 0 && parts.length < items.length; ) {
    parts.push(text(items[parts.length] as T));
    left -= (parts.at(-1) as string).length + 2;
  }
  const rest = items.length - parts.length;
  return [...parts, ...(rest > 0 ? [`… ${rest} more`] : [])].join(", ");
}

/** A line for each of the first items, and one for the number of the rest. */
export function firstLines<T>(items: readonly T[], line: (item: T) => string, most = 10): string[] {
  const lines = items.slice(0, most).map(line);
  return items.length > most ? [...lines, `… and ${plural(items.length - most, "more", "more")}`] : lines;
}
