// Finds the selectors that matched nothing. If a redacted key was renamed, the new text holds the secret.

import { printSelector } from "../../redact/print-selector";
import type { RedactionRule } from "../../redact/rules";
import { select } from "../../redact/select";
import type { Segment } from "../../redact/selector";
import { describeUnmatched, likelyMeant } from "../../redact/unmatched";
import { type Capture, unmatchedRules } from "../capture";

export interface IdleSelector {
  warning: string;
  /**
   * Whether the selector seems to have matched when the snapshot was stored, or to be misspelt. Otherwise its key may
   * just be optional.
   */
  mayLeak: boolean;
}

/** How often a key occurs in a text of any format. */
function countKey(key: string, text: string): number {
  const escaped = key.replace(/[^\w ]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return text.match(new RegExp(`(?<![\\w-])${escaped}["']?(?::| =>)`, "g"))?.length ?? 0;
}

const keysOf = (segments: readonly Segment[]): string[] =>
  segments.flatMap((each) => (each.kind === "key" ? each.key : []));

/** The call's own selectors that matched nothing, and any selector that has lost a key since `old` was stored. */
export function idleSelectors(capture: Capture, old: string | null): IdleSelector[] {
  const { tree, text, rules } = capture;
  const wasThere = (segments: readonly Segment[]): boolean =>
    old !== null && keysOf(segments).every((key) => countKey(key, old) > 0);
  const isLost = (segments: readonly Segment[]): boolean =>
    wasThere(segments) &&
    keysOf(segments).some((key) => countKey(key, text) < countKey(key, old as string)) &&
    select(tree, [segments]).length === 0;
  const own = unmatchedRules(capture);
  return rules.flatMap((rule): IdleSelector[] => {
    if (own.includes(rule)) {
      // A key that is omitted leaves no trace in the stored text.
      const mayHaveMatched = rule.selector.some(wasThere) || (old !== null && rule.action.kind === "omitted");
      return [
        { warning: describeUnmatched(tree, rule), mayLeak: mayHaveMatched || likelyMeant(tree, rule) !== undefined },
      ];
    }
    // Inherited rules often match nothing, and a rule counts as matched if any of its selectors does. So for these we
    // look only for a selector that has lost its key.
    return rule.selector.filter(isLost).map((segments) => {
      const part: RedactionRule = { ...rule, selector: [segments], text: printSelector(segments) };
      return { warning: describeUnmatched(tree, part), mayLeak: true };
    });
  });
}
