import { Refusal } from "../../base/refusal";
import { withContext } from "../../match/context";
import { isSkip } from "../../match/messages/foreign-errors";
import { type DeclarationSite, placed } from "../place";
import type { VariableBinding } from "./binding";
import { declare, type SpecTest } from "./block";
import { expectationChain } from "./chain";
import { Exercise } from "./exercise";
import { parseSubject } from "./subject";
import { readable } from "./variables";

export function storyOf(title: unknown, body: unknown, place: DeclarationSite): SpecTest {
  if (typeof title !== "string" || title === "") throw new Refusal('story takes a name first: story("…", (step) => …)');
  const steps: Array<{ exercise: Exercise; binding: VariableBinding }> = [];
  let isComplete = false;
  const step = placed((place, ...all: unknown[]) => {
    if (isComplete)
      throw new Refusal("this story is complete: declare steps directly in its block, not in another step");
    const [subject, rest] = parseSubject(all, place, "step");
    if (rest.length > 0) throw new Refusal("step takes one function. Expectations follow it, as in step(…).to.be(…)");
    const name = `step ${steps.length + 1}`;
    function make(): never {
      throw new Refusal(`${name} has no result here: only later steps can read it, and only if it did not throw`);
    }
    const [exercise, binding] = [new Exercise(subject), { name, place, make }];
    steps.push({ exercise, binding });
    return Object.assign(readable(binding), { to: expectationChain(() => exercise) });
  });
  declare(body as (step: unknown) => void, step);
  isComplete = true;
  if (steps.length === 0) throw new Refusal(`the story "${title}" has no step`);
  return {
    place,
    name() {
      for (const { exercise } of steps) exercise.seal();
      return title;
    },
    async perform(run) {
      for (const { exercise, binding } of steps) {
        try {
          const result = await exercise.perform(run, binding.place);
          if ("value" in result) run.provide(binding, result.value);
        } catch (error) {
          if (isSkip(error)) throw error;
          throw withContext(error, `running ${binding.name} of ${steps.length}: ${exercise.subject.name()}`);
        }
      }
    },
  };
}
