import { Refusal } from "../base/refusal";
import type { BuildOptions } from "../value/build";
import type { Node } from "../value/tree";
import { Replacer, type Violation } from "./replace";
import type { Rule } from "./rules";
import { runScrubbers, ScrubberFailure } from "./scrubber";
import { type SortAndNumberOptions, SorterAndNumberer } from "./sort-and-number";

export interface RedactOptions extends SortAndNumberOptions, Omit<BuildOptions, "maxSize"> {
  rules: readonly Rule[];
}

export interface Redacted {
  tree: Node;
  /** The call's own rules that matched nothing. */
  unmatched: readonly Rule[];
  violations: readonly Violation[];
}

const NONE: readonly never[] = [];

/** Applies rules and scrubbers to a tree, which stays as it is. */
export function redactTree(tree: Node, options: RedactOptions): Redacted {
  const { rules, scrubbers, root } = options;
  if (rules.length === 0 && scrubbers.length === 0) return { tree, unmatched: NONE, violations: NONE };
  const scrubbed = (text: string): string => runScrubbers(scrubbers, text, { name: (label) => `[${label}]`, root });
  try {
    return applyRules(tree, options, scrubbed);
  } catch (error) {
    // Its path is that of the value before it was scrubbed.
    const message =
      error instanceof Refusal && !(error instanceof ScrubberFailure) ? scrubbed(error.message) : undefined;
    throw message === undefined || message === (error as Refusal).message ? error : new Refusal(message);
  }
}

function applyRules(tree: Node, options: RedactOptions, scrubbed: (text: string) => string): Redacted {
  const { rules, scrubbers } = options;
  const replacer = new Replacer(rules, options);
  const replaced = replacer.replaceIn(tree);
  const { toSort, matched, violations } = replacer;
  const isFinal = scrubbers.length === 0 && toSort === undefined && !replacer.hasNumbered;
  return {
    tree: isFinal ? replaced : new SorterAndNumberer(replaced, toSort ?? new Map(), options).settle(),
    unmatched: rules.filter((rule, index) => rule.layer === 0 && !matched[index]),
    violations: violations.map(({ path, expected }) => ({ path: scrubbed(path), expected })),
  };
}
