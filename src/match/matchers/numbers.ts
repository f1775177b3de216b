import { misuse } from "../../failure/raise";
import type { Boundary } from "../../host/stack/frames";
import { demand, noArguments, noMore } from "../arguments";
import { ORDERED, order, orderedKind } from "../equality/order";
import { show } from "../messages/show";
import { chainable } from "../rules/chainable";
import type { ChainableMatcher } from "../rules/types";
import { because, negatable, wrongKind } from "../rules/verdict";

type Ordered = number | bigint | string | Date;

/** What a bound can be compared with. */
type Comparable<T> = T extends string ? string : T extends Date ? Date : number | bigint;

const RELATIVE_TOLERANCE = 1e-9;

function bounded<T>(
  boundary: Boundary,
  bound: unknown,
  text: () => string,
  holds: (side: number, actual: unknown) => boolean,
): ChainableMatcher<T> {
  const kind = orderedKind(bound);
  demand(kind !== undefined, boundary, `${boundary.name} needs a number, bigint, string or valid date`, bound);
  return chainable({
    describe: negatable(text),
    match(actual) {
      const side = order(actual, bound);
      return side === undefined ? wrongKind(actual, ORDERED[kind]) : holds(side, actual);
    },
  });
}

function numeric(text: string, holds: (actual: number) => boolean): ChainableMatcher<number> {
  return chainable({
    describe: negatable(text),
    match: (actual) => (typeof actual === "number" ? holds(actual) : wrongKind(actual, "a number")),
  });
}

/**
 * Less than a number, bigint, string or date.
 *
 * @example
 * check(elapsed).satisfies(lt(100));
 */
export function lt<T extends Ordered>(bound: T, ...more: []): ChainableMatcher<Comparable<T>> {
  noMore(more, lt);
  return bounded(
    lt,
    bound,
    () => `less than ${show(bound)}`,
    (side) => side < 0,
  );
}

/**
 * Less than or equal to a number, bigint, string or date.
 *
 * @example
 * check(retries).satisfies(le(3));
 */
export function le<T extends Ordered>(bound: T, ...more: []): ChainableMatcher<Comparable<T>> {
  noMore(more, le);
  return bounded(
    le,
    bound,
    () => `at most ${show(bound)}`,
    (side) => side <= 0,
  );
}

/**
 * Greater than a number, bigint, string or date.
 *
 * @example
 * check(token.expires).satisfies(gt(new Date()));
 */
export function gt<T extends Ordered>(bound: T, ...more: []): ChainableMatcher<Comparable<T>> {
  noMore(more, gt);
  return bounded(
    gt,
    bound,
    () => `greater than ${show(bound)}`,
    (side) => side > 0,
  );
}

/**
 * Greater than or equal to a number, bigint, string or date.
 *
 * @example
 * check(port).satisfies(ge(1024));
 */
export function ge<T extends Ordered>(bound: T, ...more: []): ChainableMatcher<Comparable<T>> {
  noMore(more, ge);
  return bounded(
    ge,
    bound,
    () => `at least ${show(bound)}`,
    (side) => side >= 0,
  );
}

/**
 * From `low` to `high`, both included.
 *
 * @example
 * check(status).satisfies(between(200, 299));
 */
export function between<T extends Ordered>(low: T, high: Comparable<T>, ...more: []): ChainableMatcher<Comparable<T>> {
  noMore(more, between);
  if ((order(low, high) ?? 1) > 0) throw misuse(between, "between needs two bounds of one kind, the lower one first");
  const text = (): string => `between ${show(low)} and ${show(high)}`;
  return bounded(between, low, text, (side, actual) => side >= 0 && order(actual, high) !== 1);
}

/**
 * At most `tolerance` away from `value`. The default allows for rounding: a billionth of `value`, or of 1 if that is 0.
 *
 * @example
 * check(0.1 + 0.2).satisfies(closeTo(0.3));
 */
export function closeTo(value: number, tolerance?: number, ...more: []): ChainableMatcher<number> {
  noMore(more, closeTo);
  demand(typeof value === "number" && !Number.isNaN(value), closeTo, "closeTo needs a number", value);
  if (tolerance !== undefined && !(Number.isFinite(tolerance) && tolerance >= 0)) {
    throw misuse(closeTo, "the tolerance of closeTo is a finite number from 0 up");
  }
  const limit = tolerance ?? (Number.isFinite(value) ? RELATIVE_TOLERANCE * (Math.abs(value) || 1) : 0);
  return chainable({
    describe: negatable(() =>
      tolerance === undefined ? `close to ${show(value)}` : `within ${tolerance} of ${show(value)}`,
    ),
    match(actual) {
      if (typeof actual !== "number" || Number.isNaN(actual)) return wrongKind(actual, "a number");
      // Compares with the bounds, because in floating point the distance between 1.1 and 1 is a little more than 0.1.
      if (actual >= value - limit && actual <= value + limit) return true;
      return because(() => `it is off by ${Number(Math.abs(actual - value).toPrecision(6))}`);
    },
  });
}

/**
 * The number `NaN`.
 *
 * @example
 * check(Number("x")).satisfies(isNaN());
 */
// biome-ignore lint/suspicious/noShadowRestrictedNames: it is the matcher's public name.
export function isNaN(...args: []): ChainableMatcher<number> {
  noArguments(args, isNaN);
  return numeric("NaN", Number.isNaN);
}

/**
 * A number that is neither infinite nor `NaN`.
 *
 * @example
 * check(ratio).satisfies(isFinite());
 */
// biome-ignore lint/suspicious/noShadowRestrictedNames: it is the matcher's public name.
export function isFinite(...args: []): ChainableMatcher<number> {
  noArguments(args, isFinite);
  return numeric("a finite number", Number.isFinite);
}

/**
 * A number without a fraction.
 *
 * @example
 * check(user.id).satisfies(isInteger());
 */
export function isInteger(...args: []): ChainableMatcher<number> {
  noArguments(args, isInteger);
  return numeric("an integer", Number.isInteger);
}
