// The shared parts of the collection matchers.
import { isObjectLike } from "../../base/thenable";
import type { Mismatch } from "../../failure/matcher";
import { Equal } from "../equality/equal";
import { firstLines, listWithinRoom, show } from "../messages/show";
import { isKeyed } from "../patterns/reach";
import { chainable, innerRule } from "../rules/chainable";
import type { ChainableMatcher } from "../rules/types";
import { briefly, type MatchResult, type Miss, type Rule, runMatcher, undecided, under } from "../rules/verdict";
import { elementsOf, isIterable, needsCollection } from "./elements";
import { searchElements, type UnpairedIndexes, unpaired, unshared } from "./pairing";

export const listText = (rules: readonly Rule[]): string => `[${listWithinRoom(rules, briefly)}]`;

/**
 * Catches matchers that can never apply to this value's elements, such as words against a string's characters. Their
 * negation would otherwise always pass.
 */
function misfit(actual: unknown, rules: readonly Rule[]): Miss | undefined {
  const plain = (): unknown[] => rules.map(innerRule).flatMap((rule) => (rule instanceof Equal ? [rule.expected] : []));
  if (typeof actual === "string") {
    const isCharacter = (value: unknown): boolean => typeof value === "string" && [...value].length === 1;
    const values = plain();
    if (values.length === rules.length && values.every(isCharacter)) return undefined;
    return undecided("a string's elements are single characters: use containsString or matchesRegex, or spread it");
  }
  if (!isKeyed(actual) || plain().every(isObjectLike)) return undefined;
  return undecided("its elements are [key, value] pairs: use hasKey, hasValue or hasEntry");
}

/** A matcher of any iterable. `sought` are the matchers that it looks for among the elements. */
export function collection<T>(
  describe: Rule["describe"],
  sought: readonly Rule[],
  match: (elements: readonly unknown[]) => MatchResult | false,
  witness?: Rule["witness"],
): ChainableMatcher<T> {
  return chainable({
    describe,
    witness,
    match(actual) {
      if (!isIterable(actual)) return needsCollection(actual);
      return misfit(actual, sought) ?? match(elementsOf(actual));
    },
  });
}

/** If just one matcher and one object are left over, they were probably meant to match, so we show how they differ. */
function nearMiss(left: UnpairedIndexes, rules: readonly Rule[], elements: readonly unknown[]): Mismatch[] {
  const [[at = -1], [index = -1]] = [left.rules, left.elements];
  if (left.rules.length !== 1 || left.elements.length !== 1 || !isObjectLike(elements[index])) return [];
  const outcome = under([index], runMatcher(rules[at] as Rule, elements[index]));
  return outcome === true ? [] : outcome.explain();
}

/** Says which matchers and which elements were left without a partner. */
function leftoverOutcome(left: UnpairedIndexes, rules: readonly Rule[], elements: readonly unknown[]): MatchResult {
  if (left.rules.length + left.elements.length === 0) return true;
  return {
    explain() {
      const notes = [
        ...firstLines(left.rules, (at) => `no element for: ${(rules[at] as Rule).describe(false)}`),
        ...firstLines(left.elements, (index) => `no matcher for element [${index}]: ${show(elements[index])}`),
      ];
      return [{ notes }, ...nearMiss(left, rules, elements)];
    },
  };
}

/** Pairs matchers and elements one to one. Everything on the side that `sides` names must find a partner. */
export function paired(
  rules: readonly Rule[],
  elements: readonly unknown[],
  sides: keyof UnpairedIndexes | "both",
): MatchResult {
  return searchElements(elements, (partners) => {
    const left = unpaired(rules, partners);
    const asked = sides === "both" ? left : { rules: [], elements: [], [sides]: left[sides] };
    return leftoverOutcome(asked, rules, elements);
  });
}

/** Each item of one side must match some item of the other. Several may match the same one. */
export function sharing(
  rules: readonly Rule[],
  elements: readonly unknown[],
  side: keyof UnpairedIndexes,
): MatchResult {
  return searchElements(elements, (partners) => leftoverOutcome(unshared(rules, partners, side), rules, elements));
}
