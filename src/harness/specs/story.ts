import { Refusal } from "../../base/refusal";
import { withContext } from "../../match/context";
import { isSkip } from "../../match/messages/foreign-errors";
import { type Place, placed } from "../place";
import type { Binding } from "./binding";
import { declare, type Test } from "./block";
import { chainOf } from "./chain";
import { Exercise } from "./exercise";
import { subjectOf } from "./subject";
import { readable } from "./variables";

export function storyOf(title: unknown, body: unknown, place: Place): Test {
  if (typeof title !== "string" || title === "") throw new Refusal('story takes a name first: story("…", (step) => …)');
  const steps: Array<{ exercise: Exercise; binding: Binding }> = [];
  let isComplete = false;
  const step = placed((place, ...all: unknown[]) => {
    if (isComplete)
      throw new Refusal("this story is complete: declare steps directly in its block, not in another step");
    const [subject, rest] = subjectOf(all, place, "step");
    if (rest.length > 0) throw new Refusal("step takes one function. Expectations follow it, as in step(…).to.be(…)");
    const name = `step ${steps.length + 1}`;
    function make(): never {
      throw new Refusal(`${name} has no result here: only later steps can read it, and only if it did not throw`);
    }
    const [exercise, binding] = [new Exercise(subject), { name, place, make }];
    steps.push({ exercise, binding });
    return Object.assign(readable(binding), { to: chainOf(() => exercise) });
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
