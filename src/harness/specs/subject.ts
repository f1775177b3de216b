import { Refusal } from "../../base/refusal";
import { previewArgument } from "../../value/arguments";
import { describeFunction } from "../names";
import { type DeclarationSite, placed } from "../place";
import type { Outline, SpecTest } from "./block";
import { expectationChain } from "./chain";
import { Exercise, type SpecSubject } from "./exercise";

/** Parses the arguments `name?, subject`, and returns the subject and the remaining arguments. */
export function parseSubject(all: unknown[], place: DeclarationSite, callee: string): [SpecSubject, unknown[]] {
  const [name, action, ...rest] = typeof all[0] === "string" ? all : [undefined, ...all];
  if (typeof action !== "function") {
    throw new Refusal(
      `${callee} takes a function, to call in each test, as in ${callee}(() => 1 + 1), not ${previewArgument(action)}`,
    );
  }
  const run = action as () => unknown;
  return [{ place, run, name: () => (name as string | undefined) ?? describeFunction(run, place, callee) }, rest];
}

/** The `to` of a subject. `prefix` starts the names of its tests. */
export function toOf(outline: Outline, subject: SpecSubject, prefix: string): unknown {
  function begin(place: DeclarationSite, mode: SpecTest["mode"], name?: string): Exercise {
    const exercise = new Exercise(subject);
    outline.untested.delete(subject.place);
    outline.current.children.push({
      place,
      mode,
      name() {
        if (exercise.isEmpty)
          throw new Refusal(`nothing is expected here: go on as in to(${previewArgument(name)}).be(…)`);
        exercise.seal();
        return `${prefix}to ${name ?? exercise.describe()}`;
      },
      async perform(run) {
        await exercise.perform(run, place);
      },
    });
    return exercise;
  }
  function form(mode: SpecTest["mode"]): object {
    const named = placed((place, name: unknown) => {
      if (typeof name !== "string" || name === "") {
        throw new Refusal(
          `to(…) takes a name for the test, not ${previewArgument(name)}. To expect a value, write to.be(…)`,
        );
      }
      const exercise = begin(place, mode, name);
      return expectationChain(() => exercise);
    });
    return Object.assign(
      named,
      expectationChain((place) => begin(place, mode)),
    );
  }
  return Object.assign(form(undefined), { only: form("only"), skip: form("skip") });
}
