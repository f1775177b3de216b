// Negation, conjunction and disjunction.
import type { Mismatch } from "../../failure/matcher";
import { formatPath } from "../../value/path";
import { readingOnce } from "../collections/elements";
import { allHold, grouped, type MatchResult, type Miss, type Rule, runMatcher } from "./verdict";

/** The reasons why a verdict is undecided, without the inner matcher's description, which the outer one replaces. */
function reasonsOf(miss: Miss, steps: Mismatch["path"] = []): Mismatch {
  const mismatches = miss.explain();
  const notes = mismatches.flatMap(({ path = [], notes = [], actual }) => {
    const place = [...steps, ...path];
    const reasons = actual === "missing" ? [["it is missing", ...notes].join("; ")] : notes;
    return reasons.map((note) => (place.length === 0 ? note : `${formatPath(place)}: ${note}`));
  });
  return { notes: [...new Set(notes)], cause: mismatches.find(({ cause }) => cause !== undefined)?.cause };
}

export const doubt = (miss: Miss, steps?: Mismatch["path"]): Miss => ({
  undecided: true,
  explain: () => [reasonsOf(miss, steps)],
});

export function negation(rule: Rule): Rule {
  return {
    takesPromise: true,
    takesAbsent: rule.refusesAbsent,
    refusesAbsent: rule.takesAbsent,
    describe: (negated) => rule.describe(!negated),
    match(actual) {
      const outcome = runMatcher(rule, actual);
      if (outcome === true) return { explain: () => [rule.witness?.(actual) ?? {}] };
      return outcome.undecided ? doubt(outcome) : true;
    },
  };
}

function joinDescriptions(rules: readonly Rule[], word: string, negated: boolean): string {
  const parts = rules.map((rule) => rule.describe(negated));
  return (parts.length === 1 ? parts : parts.map(grouped)).join(` ${word} `);
}

export function conjunction(rules: readonly Rule[]): Rule {
  return {
    takesPromise: true,
    takesAbsent: rules.every((rule) => rule.takesAbsent),
    describe: (negated) => joinDescriptions(rules, negated ? "or" : "and", negated),
    match: (actual) => readingOnce(actual, () => allHold(rules.map((rule) => runMatcher(rule, actual)))),
  };
}

function anyHolds(rules: readonly Rule[], actual: unknown): MatchResult {
  const misses: Miss[] = [];
  for (const rule of rules) {
    const outcome = runMatcher(rule, actual);
    if (outcome === true) return true;
    misses.push(outcome);
  }
  return {
    undecided: misses.some((miss) => miss.undecided),
    explain() {
      const telling = misses.filter((miss) => miss.undecided).slice(0, 5);
      return [reasonsOf({ explain: () => telling.flatMap((miss) => miss.explain()) })];
    },
  };
}

export function disjunction(rules: readonly Rule[]): Rule {
  return {
    takesPromise: true,
    takesAbsent: rules.some((rule) => rule.takesAbsent),
    describe: (negated) => joinDescriptions(rules, negated ? "and" : "or", negated),
    match: (actual) => readingOnce(actual, () => anyHolds(rules, actual)),
  };
}
