import { Refusal } from "../../base/refusal";
import { previewArgument } from "../../value/arguments";
import { definitionsOf } from "../fixtures/definition";
import { type DeclarationSite, placed } from "../place";
import { type AnyFunction, refuseGenerator } from "../test-function";
import { bindingOf, type VariableBinding } from "./binding";
import { type Outline, SpecBlock, type SpecHook } from "./block";
import type { Spec } from "./spec-types";
import { storyOf } from "./story";
import { parseSubject, toOf } from "./subject";
import { checkShareable, variable } from "./variables";

function overrideOf(condition: unknown): Required<VariableBinding> {
  const binding = bindingOf(condition);
  // The override is copied, since the same one may be used in two nested blocks and must then apply twice.
  if (binding?.replaces) return { ...binding, replaces: binding.replaces };
  throw new Refusal(
    `when takes a text, overrides such as price.is(0), and then a block, but it got ${previewArgument(condition)}`,
  );
}

/** The functions that a spec's block is given. */
export function specFunctions(outline: Outline): Spec {
  function given(place: DeclarationSite, name: unknown, value: unknown): unknown {
    if (typeof name !== "string" || name === "")
      throw new Refusal('given takes a name first, as in given("price", 10)');
    checkShareable(name, value, `given("${name}", () => …)`);
    return variable({ name, place, make: (_outer, cleanup) => (typeof value === "function" ? value(cleanup) : value) });
  }

  function uses(place: DeclarationSite, fixtures: unknown): unknown {
    const variables = definitionsOf(fixtures, "uses").map(([name, definition]) => {
      function make(): never {
        throw new Refusal(`the fixture "${name}" is built only for the tests of the block that uses it`);
      }
      const binding = { name, place, make };
      outline.current.fixtures.push([binding, definition]);
      return [name, variable(binding)];
    });
    return Object.fromEntries(variables);
  }

  function expect(place: DeclarationSite, ...all: unknown[]): unknown {
    const [subject, [block]] = parseSubject(all, place, "expect");
    const title = `expect ${subject.name()}`;
    if (block === undefined) {
      outline.untested.add(place);
      return { to: toOf(outline, subject, `${title} `) };
    }
    return outline.nest(new SpecBlock(title, place), block as (to: unknown) => void, toOf(outline, subject, ""));
  }

  function when(place: DeclarationSite, ...all: unknown[]): void {
    const text = typeof all[0] === "string" ? all[0] : undefined;
    const overrides = all.slice(text === undefined ? 0 : 1, -1).map(overrideOf);
    if (!text && overrides.length === 0) throw new Refusal("when needs a text or an override before its block");
    const name = text || overrides.map(({ replaces }) => replaces.describe()).join(" and ");
    outline.nest(new SpecBlock(`when ${name}`, place, overrides), all.at(-1) as () => void);
  }

  const hook = (list: "before" | "after") => (place: DeclarationSite, run: unknown) => {
    if (typeof run !== "function") throw new Refusal(`${list} takes a function, not ${previewArgument(run)}`);
    refuseGenerator(run as AnyFunction, "a hook");
    outline.current[list].push({ place, run: run as SpecHook["run"] });
  };

  function story(place: DeclarationSite, name: unknown, steps: unknown): void {
    outline.current.children.push(storyOf(name, steps, place));
  }

  const words = { given, uses, expect, when, before: hook("before"), after: hook("after"), story };
  return Object.fromEntries(Object.entries(words).map(([name, word]) => [name, placed(word)])) as unknown as Spec;
}
