import { isObjectLike } from "../../base/thenable";
import { isMatcher, type Matcher } from "../../failure/matcher";
import { misuse } from "../../failure/raise";
import { demand, noArguments, noMore } from "../arguments";
import { collection, listText, sharing } from "../collections/collection";
import { elementsOf, isIterable, listIn, needsCollection } from "../collections/elements";
import { searchElements } from "../collections/pairing";
import { matchSequence } from "../collections/sequence";
import { ruleIn } from "../equality/equal";
import { show, showActual } from "../messages/show";
import { chainable } from "../rules/chainable";
import { elementMatcher, toRule } from "../rules/coerce";
import type { ChainableMatcher, Expected, Listed } from "../rules/types";
import {
  allHold,
  because,
  briefly,
  grouped,
  type MatchResult,
  negatable,
  type Rule,
  runMatcher,
  under,
  viaDerived,
  whose,
} from "../rules/verdict";

type Of<T> = ChainableMatcher<Iterable<T>>;

function measuring(
  describe: Rule["describe"],
  match: (length: number, actual: unknown) => MatchResult | false,
): Of<unknown> {
  return chainable({
    describe,
    match(actual) {
      if (!isIterable(actual)) return needsCollection(actual);
      return match(
        typeof actual === "string" || Array.isArray(actual) ? actual.length : elementsOf(actual).length,
        actual,
      );
    },
  });
}

/**
 * A string of that `length`, or any other iterable with that many elements.
 *
 * @example
 * check(rows).satisfies(hasLength(gt(2)));
 */
export function hasLength(length: Expected<number>, ...more: []): Of<unknown> {
  noMore(more, hasLength);
  const isCount = Number.isSafeInteger(length) && (length as number) >= 0;
  if (!isCount && !(isObjectLike(length) && ruleIn(length))) {
    throw misuse(hasLength, "hasLength needs a whole number from 0 up, or a matcher");
  }
  const rule = toRule(isCount ? Math.abs(length as number) : length);
  return measuring(isCount ? negatable(`of length ${length}`) : whose("length", rule), (count, actual) =>
    viaDerived(runMatcher(rule, count), () => `${showActual(actual)}, of length ${count}`),
  );
}

/**
 * A string or other iterable without elements.
 *
 * @example
 * check(errors).satisfies(isEmpty());
 */
export function isEmpty(...args: []): Of<unknown> {
  noArguments(args, isEmpty);
  return measuring(negatable("empty"), (count) => count === 0);
}

/**
 * A string or other iterable with at least one element.
 *
 * @example
 * check(results).satisfies(isNotEmpty());
 */
export function isNotEmpty(...args: []): Of<unknown> {
  noArguments(args, isNotEmpty);
  return measuring(
    (negated) => (negated ? "empty" : "not empty"),
    (count) => count > 0,
  );
}

/**
 * At least one element matches.
 *
 * @example
 * check(users).satisfies(contains(like({ name: "Ada" })));
 */
export function contains<T>(element: NoInfer<Expected<T>>): Of<T>;
export function contains(...args: unknown[]): Of<unknown> {
  const rule = elementMatcher(args, contains);
  return collection(
    negatable(() => `containing ${briefly(rule)}`),
    [rule],
    (elements) => searchElements(elements, (partners) => partners.first(rule) >= 0 || because(() => [])),
    (actual) => {
      const elements = elementsOf(actual as Iterable<unknown>);
      const index = elements.findIndex((element) => runMatcher(rule, element) === true);
      return { notes: index < 0 ? [] : [`found at [${index}]: ${show(elements[index])}`] };
    },
  );
}

/**
 * Each of the matchers finds an element. Two may find the same one.
 *
 * @example
 * check(tags).satisfies(containsAll(["new", startsWith("sale")]));
 */
export function containsAll<T>(...elements: NoInfer<Listed<T>>): Of<T>;
export function containsAll(...args: unknown[]): Of<unknown> {
  const rules = listIn(args, containsAll).map(toRule);
  return collection(
    negatable(() => `containing all of ${listText(rules)}`),
    rules,
    (elements) => sharing(rules, elements, "rules"),
  );
}

/**
 * The matchers find elements in this order, with any others in between.
 *
 * @example
 * check(events).satisfies(containsInOrder(["open", "close"]));
 */
export function containsInOrder<T>(...elements: NoInfer<Listed<T>>): Of<T>;
export function containsInOrder(...args: unknown[]): Of<unknown> {
  const rules = listIn(args, containsInOrder).map(toRule);
  const groups = [[], ...rules.map((rule) => [rule]), []];
  return collection(
    negatable(() => `containing ${listText(rules)} in order`),
    rules,
    (elements) => matchSequence(groups, elements),
  );
}

/**
 * Every element matches. An empty collection passes too: add `isNotEmpty()` to rule that out.
 *
 * @example
 * check(prices).satisfies(every(gt(0)));
 */
export function every<T>(element: NoInfer<Expected<T>>): Of<T>;
export function every(...args: unknown[]): Of<unknown> {
  const rule = elementMatcher(args, every);
  return collection(
    (negated) => `with ${negated ? "an" : "every"} element ${grouped(rule.describe(negated))}`,
    [],
    (elements) =>
      allHold(
        elements.map((element, index) => under([index], runMatcher(rule, element))),
        20,
      ),
  );
}

function positional(rules: readonly Rule[]): Of<unknown> {
  return collection(
    negatable(() => `made of ${listText(rules)}`),
    [],
    (elements) => matchSequence([rules], elements),
  );
}

/**
 * One element for each matcher, in this order.
 *
 * @example
 * check(lines).satisfies(elementsAre(["head", /^total/]));
 */
export function elementsAre<T>(...elements: NoInfer<Listed<T>>): Of<T>;
export function elementsAre(...args: unknown[]): Of<unknown> {
  return positional(listIn(args, elementsAre).map(toRule));
}

/**
 * One element for each of `values`, in order. Each must match `matcherFor(value)`.
 *
 * @example
 * check(weights).satisfies(pointwise((x) => closeTo(x, 0.01), [0.25, 0.75]));
 */
export function pointwise<V, T>(matcherFor: (value: V) => Matcher<T>, values: Iterable<V>): Of<T> {
  demand(typeof matcherFor === "function", pointwise, "pointwise needs a function that makes a matcher", matcherFor);
  demand(isIterable(values), pointwise, "pointwise needs a list after the function", values);
  return positional(
    listIn([values], pointwise).map((value) => {
      const matcher = matcherFor(value as V);
      demand(isMatcher(matcher), pointwise, "the function for pointwise must return a matcher", matcher);
      return matcher;
    }),
  );
}
