import { Refusal } from "../../base/refusal";
import { isThenable } from "../../base/thenable";
import type { Boundary } from "../../host/stack/frames";
import { formatPath } from "../../value/path";
import { demand, noMore, selectorOf } from "../arguments";
import { collection } from "../collections/collection";
import { EqualityClasses } from "../equality/classes";
import { order } from "../equality/order";
import { describeKind, firstLines, listWithinRoom, show } from "../messages/show";
import { isSingle, reach } from "../patterns/reach";
import { doubt } from "../rules/combine";
import type { ChainableMatcher } from "../rules/types";
import { because, negatable, undecided } from "../rules/verdict";

const PENDING = "an element is a promise: await it first";

interface Key {
  /** For the description. A function's text is left out, since transpilers change it. */
  text: string;
  of(element: unknown, index: number): unknown;
}

function elementKey(by: unknown, boundary: Boundary): Key {
  if (by === undefined) return { text: "", of: (element) => element };
  if (typeof by === "function") return { text: " by a function", of: (element) => by(element) };
  demand(typeof by === "string", boundary, `${boundary.name} takes a selector or a function`, by);
  const selector = selectorOf(by, boundary);
  return {
    text: ` by ${by}`,
    of(element, index) {
      const { found, missing } = reach(element, selector);
      if (found.length === 0 || missing.length > 0) throw new Refusal(`element [${index}] has nothing at ${by}`);
      return isSingle(selector) ? found[0]?.value : found.map(({ value }) => value);
    },
  };
}

/**
 * No element is greater than the next. `by` is a selector, a function that gives a key, or a comparator of two.
 *
 * @example
 * check(users).satisfies(isSorted(".name"));
 */
export function isSorted<T = unknown>(
  by?: string | ((a: T, b: T) => unknown),
  ...more: []
): ChainableMatcher<Iterable<T>> {
  noMore(more, isSorted);
  const isComparator = typeof by === "function" && by.length >= 2;
  const { text, of } = elementKey(by, isSorted);
  const compare = isComparator ? (by as (a: unknown, b: unknown) => unknown) : order;
  return collection(negatable(`sorted${text}`), [], (elements) => {
    const keys = isComparator ? elements : elements.map(of);
    if (keys.some(isThenable)) return undecided(PENDING);
    for (let index = 1; index < keys.length; index++) {
      const [a, b] = [keys[index - 1], keys[index]];
      const side = compare(a, b);
      if (typeof side === "number" && side <= 0) continue;
      const pair = (): string[] => [`${show(a)} at [${index - 1}]`, `${show(b)} at [${index}]`];
      if (typeof side === "number" && side > 0) return because(() => `out of order: ${pair().join(", then ")}`);
      if (isComparator) return undecided(`the comparator must return a number, not ${describeKind(side)}`);
      return because(() => `${pair().join(" and ")} have no order: give isSorted a selector or a function`, true);
    }
    return true;
  });
}

/**
 * No two elements are deeply equal. `by` is a selector, or a function that gives what to compare.
 *
 * @example
 * check(users).satisfies(isUnique(".id"));
 */
export function isUnique<T = unknown>(
  by?: string | ((element: T) => unknown),
  ...more: []
): ChainableMatcher<Iterable<T>> {
  noMore(more, isUnique);
  const { text, of } = elementKey(by, isUnique);
  return collection(
    (negated) => `${negated ? "with" : "without"} duplicates${text}`,
    [],
    (elements) => {
      const keys = elements.map(of);
      if (keys.some(isThenable)) return undecided(PENDING);
      const classes = new EqualityClasses(keys);
      const repeated = classes.all.filter((members) => members.length > 1);
      if (repeated.length === 0) return classes.doubt === undefined || doubt(classes.doubt);
      return because(() =>
        firstLines(
          repeated,
          (members) =>
            `duplicate: ${show(keys[members[0] as number])} at ${listWithinRoom(members, (index) => formatPath([index]), 40)}`,
        ),
      );
    },
  );
}
