import { mismatchAt } from "../../match/messages/explain";
import { show } from "../../match/messages/show";
import { toMatcher } from "../../match/rules/coerce";
import type { Rule } from "../../match/rules/verdict";
import { saysNo } from "../errors";
import type { DeclarationSite } from "../place";
import { bindingOf } from "./binding";

/** An expected value or matcher. If it comes from a variable, it is known only while the test runs. */
export interface Want {
  /** `describe` gives "equal to 3", and `brief` just "3". */
  describe(): string;
  brief(): string;
  /** Throws unless `actual`, which `label` names, is as wanted. */
  verify(actual: unknown, label: string): Promise<void>;
}

export function wantOf(wanted: unknown, place: DeclarationSite, toRule = toMatcher): Want {
  const ruleOf = (expected: unknown): Rule => place.adopt(() => toRule(expected, ruleOf));
  const name = typeof wanted === "function" ? bindingOf(wanted)?.name : undefined;
  const rule = name === undefined ? ruleOf(wanted) : undefined;
  return {
    describe: () => rule?.describe(false) ?? `equal to ${name}`,
    brief: () => rule?.brief?.() ?? rule?.describe(false) ?? `${name}`,
    async verify(actual, label) {
      const error = mismatchAt(place, actual, rule ?? ruleOf(await (wanted as () => unknown)()), { label });
      if (error) throw error;
    },
  };
}

/** Fails if `answer`, which a user's function returned for `values`, means no. */
export async function verifyAnswer(
  answer: unknown,
  label: string,
  values: unknown[],
  place: DeclarationSite,
): Promise<void> {
  const result = await answer;
  if (!saysNo(result)) return;
  const given = values.map((value) => show(value)).join(" and ");
  throw place.error({ kind: "assertion", summary: `${label} gave ${show(result)} for ${given}` });
}
