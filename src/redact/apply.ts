import { Refusal } from "../base/refusal";
import type { BuildOptions } from "../value/build";
import type { Node } from "../value/tree";
import { Replacer, type Violation } from "./replace";
import type { RedactionRule } from "./rules";
import { runScrubbers, ScrubberFailure } from "./scrubber";
import { type SortAndNumberOptions, SorterAndNumberer } from "./sort-and-number";

export interface RedactOptions extends SortAndNumberOptions, Omit<BuildOptions, "maxSize"> {
  rules: readonly RedactionRule[];
}

export interface Redacted {
  tree: Node;
  /** Whether each rule has matched, by the rule's index. */
  matched: readonly boolean[];
  violations: readonly Violation[];
}

const NONE: readonly never[] = [];

const scrubbed = (text: string, { scrubbers, root }: RedactOptions): string =>
  runScrubbers(scrubbers, text, { name: (label) => `[${label}]`, root });

/** Applies rules and scrubbers to a tree, without changing the original. */
export function redactTree(tree: Node, options: RedactOptions): Redacted {
  const { rules, scrubbers } = options;
  if (rules.length === 0 && scrubbers.length === 0) return { tree, matched: NONE, violations: NONE };
  try {
    const replacer = new Replacer(rules, options);
    const replaced = replacer.replaceIn(tree);
    const { toSort, matched, violations } = replacer;
    const isFinal = scrubbers.length === 0 && toSort === undefined && !replacer.hasNumbered;
    const result = isFinal ? replaced : new SorterAndNumberer(replaced, toSort ?? new Map(), options).settle();
    for (const each of violations) each.path = scrubbed(each.path, options);
    return { tree: result, matched, violations };
  } catch (error) {
    // The path in the message may hold keys that the scrubbers should hide.
    const message =
      error instanceof Refusal && !(error instanceof ScrubberFailure) ? scrubbed(error.message, options) : undefined;
    throw message === undefined || message === (error as Refusal).message ? error : new Refusal(message);
  }
}
