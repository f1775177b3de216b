// Matchers on what selectors pick.
import { advance, childrenOf, hasArrived, type SelectorCursor, startCursors } from "../../redact/select";
import type { Selector } from "../../redact/selector";
import { buildTree } from "../../value/build";
import type { PathStep } from "../../value/path";
import { preview } from "../../value/preview";
import { isContainer, type Node } from "../../value/tree";
import { absent, allHold, because, type MatchResult, type Rule, runMatcher, under, wrongKind } from "../rules/verdict";
import { hintsOn, isSet, reach } from "./reach";

/**
 * The selector must pick something, and all of that must match. A selector that picks nothing may be a typo, so it
 * fails under negation too.
 */
export function matchSelected(actual: unknown, text: string, selector: Selector, rule: Rule): MatchResult {
  const { found, missing } = reach(actual, selector);
  if (found.length + missing.length === 0) {
    return rule.takesAbsent === true || because(() => `the selector ${text} picks nothing`, true);
  }
  // An array or a JSON string has no keys, so a check that `.password` is absent would always pass.
  const lacksKey = missing.some(({ path }) => path.length === 1 && typeof path[0] === "string");
  if (lacksKey && (typeof actual === "string" || Array.isArray(actual) || isSet(actual))) {
    return wrongKind(actual, `an object for ${text}`);
  }
  const gaps = missing.map((gap) =>
    under(
      gap.path,
      absent(rule, () => hintsOn(gap), true),
    ),
  );
  return allHold([...found.map(({ path, value }) => under(path, runMatcher(rule, value))), ...gaps], 20);
}

export function unexpected(path: readonly PathStep[], actual: () => string): MatchResult {
  return { explain: () => [{ path, expected: "no such field", actual: actual() }] };
}

/** A mismatch for each outermost part of a value that no selector picks or leads into. */
export function unselected(actual: unknown, selectors: readonly Selector[]): MatchResult[] {
  const outcomes: MatchResult[] = [];
  const visit = (node: Node, cursors: Array<SelectorCursor<null>>, path: PathStep[]): void => {
    if (cursors.some(hasArrived)) return;
    const children = cursors.length > 0 && isContainer(node) ? childrenOf(node) : [];
    if (children.length === 0 && path.length > 0) outcomes.push(unexpected(path, () => preview(node)));
    for (const child of children) visit(child.node, advance(cursors, child.step, child.length), [...path, child.step]);
  };
  visit(buildTree(actual), startCursors(selectors.flat(), null), []);
  return outcomes;
}
