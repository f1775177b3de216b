import { isThenable } from "../../base/thenable";
import { misuse } from "../../failure/raise";
import type { Boundary } from "../../host/stack/frames";
import { isFromMap, noArguments } from "../arguments";
import { listIn } from "../collections/elements";
import { Equal } from "../equality/equal";
import { listWithinRoom, show } from "../messages/show";
import { chainable } from "../rules/chainable";
import { toRule } from "../rules/coerce";
import { disjunction, negation } from "../rules/combine";
import type { ChainableMatcher, Listed } from "../rules/types";
import { AWAIT_EXPECTED, because, briefly, negatable, runMatcher, undecided } from "../rules/verdict";

/** The single argument. More are refused: `eq(a, b)` looks like an assertion, but would assert nothing. */
function onlyValue(args: readonly unknown[], boundary: Boundary): unknown {
  if (args.length === 1 || isFromMap(args.slice(1))) return args[0];
  throw misuse(boundary, `${boundary.name} takes one value: write check(actual).satisfies(${boundary.name}(expected))`);
}

/**
 * Deeply equal. It sees every difference that a snapshot sees, and compares functions and symbols by identity.
 *
 * @example
 * check(parse("1,2")).satisfies(eq([1, 2]));
 */
export function eq<T>(expected: T): ChainableMatcher<T>;
export function eq(...args: unknown[]): ChainableMatcher<unknown> {
  return chainable(new Equal(onlyValue(args, eq)));
}

/**
 * Not deeply equal.
 *
 * @example
 * check(nextId()).satisfies(ne(previous));
 */
export function ne<T>(other: T): ChainableMatcher<T>;
export function ne(...args: unknown[]): ChainableMatcher<unknown> {
  return chainable(negation(new Equal(onlyValue(args, ne))));
}

/**
 * The very same value, by `Object.is`.
 *
 * @example
 * check(cache.get("a")).satisfies(same(entry));
 */
export function same<T>(expected: T): ChainableMatcher<T>;
export function same(...args: unknown[]): ChainableMatcher<unknown> {
  const expected = onlyValue(args, same);
  return chainable({
    takesPromise: isThenable(expected),
    describe: negatable(() => `the same as ${show(expected)}`),
    match(actual) {
      if (Object.is(actual, expected)) return true;
      if (isThenable(expected) && !isThenable(actual)) return undecided(AWAIT_EXPECTED);
      return because(() =>
        runMatcher(new Equal(expected), actual) === true ? ["it is equal, but another object"] : [],
      );
    },
  });
}

/**
 * Equal to one of the values, or matching one of the matchers.
 *
 * @example
 * check(status).satisfies(oneOf([200, 204]));
 */
export function oneOf<T>(...choices: NoInfer<Listed<T>>): ChainableMatcher<T>;
export function oneOf(...args: unknown[]): ChainableMatcher<unknown> {
  const rules = listIn(args, oneOf).map(toRule);
  return chainable({ ...disjunction(rules), describe: negatable(() => `one of [${listWithinRoom(rules, briefly)}]`) });
}

/**
 * Any value, `null` and `undefined` too. In a pattern the field must be there.
 *
 * @example
 * check(row).satisfies(exactly({ id: anything(), name: "Ada" }));
 */
export function anything(...args: []): ChainableMatcher<unknown> {
  noArguments(args, anything);
  return chainable({
    takesPromise: true,
    refusesAbsent: true,
    describe: (negated) => (negated ? "nothing" : "anything"),
    match: () => true,
  });
}

/**
 * Matches no value. In a pattern it means that the field must be absent.
 *
 * @example
 * check(user).satisfies(like({ password: nothing() }));
 */
export function nothing(...args: []): ChainableMatcher<unknown> {
  noArguments(args, nothing);
  return chainable({
    takesAbsent: true,
    describe: (negated) => (negated ? "anything" : "nothing"),
    match: () => false,
  });
}
