// Reads any iterable into an array, and caches it so that a second matcher does not get a used-up iterator.

import { Refusal } from "../../base/refusal";
import { isObjectLike, isThenable } from "../../base/thenable";
import { asTestError, misuse } from "../../failure/raise";
import type { Boundary } from "../../host/stack/frames";
import { describeKind } from "../messages/show";
import { type Miss, wrongKind } from "../rules/verdict";
import { type CachedIterator, cachedIterator, cacheIterator } from "./iterator-cache";
import { MISPLACED_REST, REST } from "./rest";

const MOST_ELEMENTS = 10_000_000;

let held: { value: unknown; iterator?: Iterator<unknown> } | undefined;

export function isIterable(value: unknown): value is Iterable<unknown> {
  return (
    typeof value === "string" ||
    (isObjectLike(value) && typeof (value as Iterable<unknown>)[Symbol.iterator] === "function")
  );
}

function drain(iterator: Iterator<unknown>): CachedIterator {
  const elements: unknown[] = [];
  try {
    for (let next = iterator.next(); !next.done; next = iterator.next()) {
      if (elements.push(next.value) > MOST_ELEMENTS) throw new Refusal("it has over 10,000,000 elements: does it end?");
    }
  } catch (error) {
    return { error };
  }
  return elements;
}

/** Makes the matchers in `work` share one iteration of a value, since a queue may give each element only once. */
export function readingOnce<T>(value: unknown, work: () => T): T {
  if (!isObjectLike(value) || held?.value === value) return work();
  const outer = held;
  held = { value };
  try {
    return work();
  } finally {
    held = outer;
  }
}

function iteratorOf(value: Iterable<unknown>): Iterator<unknown> {
  if (held?.value !== value) return value[Symbol.iterator]();
  held.iterator ??= value[Symbol.iterator]();
  return held.iterator;
}

export function elementsOf(value: Iterable<unknown>): readonly unknown[] {
  if (Array.isArray(value) && value.length <= MOST_ELEMENTS) return Array.from(value);
  const iterator = iteratorOf(value);
  // The cache is keyed by iterator, so a collection, which makes a new iterator each time, is read again.
  const read = cachedIterator(iterator) ?? cacheIterator(iterator, drain(iterator));
  if (!Array.isArray(read)) throw read.error;
  return read;
}

const isAsyncIterable = (value: unknown): boolean =>
  isObjectLike(value) && Symbol.asyncIterator in value && !isIterable(value);

export function needsCollection(actual: unknown): Miss {
  return wrongKind(
    actual,
    isAsyncIterable(actual) ? "a collection (gather the elements with for await)" : "a collection",
  );
}

const isList = (value: unknown): value is Iterable<unknown> => typeof value !== "string" && isIterable(value);

/**
 * The items given to a list matcher, either as one list or as separate arguments. Several lists are refused, since the
 * meaning of `...rows` would depend on the number of rows. So is a lone value that is probably a mistake, such as
 * undefined or a promise.
 */
export function listIn(args: readonly unknown[], boundary: Boundary): readonly unknown[] {
  const [first] = args;
  const isLost =
    first === undefined || first === null || typeof first === "function" || isThenable(first) || isAsyncIterable(first);
  if (args.length > 1 ? isList(first) : isLost) {
    const name = boundary.name;
    const given = args.length === 0 ? "nothing" : args.length === 1 ? describeKind(first) : "a list and more";
    throw misuse(boundary, `${name} takes one list, as in ${name}([a, b]), not ${given}`);
  }
  try {
    const elements = elementsOf(isList(first) ? first : args);
    if (elements.includes(REST)) throw new Refusal(MISPLACED_REST);
    return elements;
  } catch (error) {
    throw asTestError(error, boundary);
  }
}
