import { nearest } from "../base/suggest";
import { formatPath } from "../value/path";
import { isContainer, type Node } from "../value/tree";
import { printSelector } from "./print-selector";
import type { RedactionRule } from "./rules";
import { childrenOf, select } from "./select";
import type { Segment } from "./selector";

const WANTED: Record<string, string> = { rounded: "no number", sorted: "no collection", keys: "no object or Map" };

/** For the first key in the selector that the value lacks, returns a similar key that it has. */
function nearKey(tree: Node, { selector }: RedactionRule): string | undefined {
  for (const segments of selector) {
    for (const [index, segment] of segments.entries()) {
      if (segment.kind !== "key") continue;
      const parents = select(tree, [segments.slice(0, index)]).map(({ node }) => node);
      const keys = new Set(
        parents.filter(isContainer).flatMap((node) => childrenOf(node).map(({ step }) => String(step))),
      );
      const near = keys.has(segment.key) ? undefined : nearest(segment.key, keys);
      if (near !== undefined) return formatPath([near]);
    }
  }
  return undefined;
}

/** Returns the selector with `.**` in front, if only that matches. `{ id: … }` is often meant for any depth. */
function atAnyDepth(tree: Node, { selector }: RedactionRule): string | undefined {
  const deep: Segment[] = [{ kind: "deep" }, ...(selector[0] ?? [])];
  const isDeeper = deep[1]?.kind === "key" && select(tree, selector).length === 0 && select(tree, [deep]).length > 0;
  return isDeeper ? printSelector(deep) : undefined;
}

/** The key or the selector that was probably meant by a rule that matched nothing. */
export const likelyMeant = (tree: Node, rule: RedactionRule): string | undefined =>
  atAnyDepth(tree, rule) ?? nearKey(tree, rule);

/** Says that a rule matched nothing. `tree` is the redacted one, so that no hidden key is suggested. */
export function describeUnmatched(tree: Node, rule: RedactionRule): string {
  const near = likelyMeant(tree, rule);
  const found = select(tree, rule.selector).length > 0 ? WANTED[rule.action.kind] : undefined;
  return `the selector ${rule.text} matched ${found ?? "nothing"}${near === undefined ? "" : ` (did you mean ${near}?)`}`;
}
