import { Refusal } from "../../base/refusal";
import { visible } from "../../failure/visible";
import { DeclarationSite } from "../place";
import { Outline, SpecBlock } from "./block";
import { planBlock } from "./register";
import type { Runner, Spec } from "./spec-types";
import { specFunctions } from "./words";

/**
 * Declares tests by subject, conditions and outcome, on the runner's own `describe` and `it`.
 *
 * @example
 * spec({ describe, it }, "Account", ({ given, expect, when }) => {
 *   const amount = given("amount", 30);
 *   const account = given("account", () => new Account(100));
 *
 *   expect(() => account().withdraw(amount()), (to) => {
 *     to.change(() => account().balance).by(-30);
 *     when(amount.is(500), () => to.throw(/insufficient/).and.notChange(() => account().balance));
 *   });
 * });
 */
export function spec(runner: Runner, title: string, block: (words: Spec) => void): void {
  const place = new DeclarationSite(spec);
  const register = place.guard(() => {
    const isRunner = typeof runner?.it === "function" && ["function", "undefined"].includes(typeof runner.describe);
    if (!isRunner || typeof title !== "string" || typeof block !== "function") {
      throw new Refusal(
        'spec takes the runner\'s functions, a title and a block: spec({ describe, it }, "Cart", ({ expect }) => …)',
      );
    }
    const outline = new Outline();
    const root = new SpecBlock(title, place);
    outline.fill(root, block, specFunctions(outline));
    return planBlock(runner, [root], visible(title));
  });
  register();
}
