import type { Arbitrary, Random, Stream, Value } from "fast-check";
import { Refusal } from "../../base/refusal";
import { previewArgument } from "../../value/arguments";
import { hasMethod } from "../has-method";
import type { FastCheck } from "./fast-check";
import type { Strategy } from "./strategy";

function fromStrategy<T>(fc: FastCheck, strategy: Strategy<T>): Arbitrary<T> {
  function* simpler(value: T): Generator<Value<T>> {
    if (strategy.shrink === undefined) return;
    const candidates = strategy.shrink(value);
    if (typeof candidates === "string" || !hasMethod(candidates, Symbol.iterator)) {
      throw new Refusal(`a strategy's shrink must give a list of simpler values, not ${previewArgument(candidates)}`);
    }
    for (const each of candidates) if (!Object.is(each, value)) yield new fc.Value(each, undefined);
  }
  class FromStrategy extends fc.Arbitrary<T> {
    generate(random: Random): Value<T> {
      return new fc.Value(
        strategy.generate(() => random.nextDouble()),
        undefined,
      );
    }
    canShrinkWithoutContext(_value: unknown): _value is T {
      return true;
    }
    shrink(value: T): Stream<Value<T>> {
      return new fc.Stream(simpler(value));
    }
  }
  return new FromStrategy();
}

/**
 * @internal Converts an argument to an arbitrary. It checks methods and not classes, since `import` and `require` load
 * separate copies of fast-check.
 */
export function arbitraryOf(fc: FastCheck, source: unknown): Arbitrary<unknown> {
  if (hasMethod(source, "canShrinkWithoutContext")) return source as Arbitrary<unknown>;
  if (hasMethod(source, "generate")) return fromStrategy(fc, source as Strategy<unknown>);
  const hint = typeof source === "function" ? "Call it, as in fc.integer()" : "Give each as an argument of its own";
  throw new Refusal(`forAll got ${previewArgument(source)}, which is no arbitrary or strategy. ${hint}`);
}
