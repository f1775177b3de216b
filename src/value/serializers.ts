import type { Plugin } from "pretty-format";
import { prettyFormat } from "../host/libraries";
import { mockCalls } from "./kinds/mock";

/**
 * Decides how some values are stored. Jest's snapshot serializers (pretty-format plugins) work as they are.
 *
 * @example
 * const money: Serializer<Money> = { test: (v) => v instanceof Money, serialize: (m) => `${m.amount} ${m.currency}` };
 */
// biome-ignore lint/suspicious/noExplicitAny: `test` does the narrowing, and Jest's plugins bring their own types.
export type Serializer<T = any> = { test(value: unknown): unknown } & (
  | {
      /** Returns any value, which is stored in place of this one. */
      // biome-ignore lint/suspicious/noExplicitAny: as above.
      serialize(value: T, ...prettyFormatArguments: any[]): unknown;
    }
  // biome-ignore lint/suspicious/noExplicitAny: as above.
  | { print(value: T, ...prettyFormatArguments: any[]): string }
);

export function isSerializer(value: unknown): value is Serializer {
  const { test, serialize, print } = (value ?? {}) as Record<string, unknown>;
  return typeof test === "function" && (typeof serialize === "function" || typeof print === "function");
}

/** A serializer of ours may return any value, where pretty-format's plugins have to return text. */
function asPlugin(serializer: Serializer): Plugin {
  if (!("serialize" in serializer)) return serializer as Plugin;
  return {
    test: (value) => Boolean(serializer.test(value)),
    serialize(value, config, indentation, depth, refs, printer) {
      const result = serializer.serialize(value, config, indentation, depth, refs, printer);
      if (typeof result === "string") return result;
      const plugins = config.plugins.filter((plugin) => plugin !== this);
      return printer(result, { ...config, plugins }, indentation, depth, refs);
    },
  };
}

const MOCKS: Plugin = {
  test: (value) => mockCalls(value) !== undefined,
  serialize: (value, config, indentation, depth, refs, printer) =>
    refs.includes(value)
      ? "[Circular]"
      : `[MockFunction] ${printer(mockCalls(value), config, indentation, depth, [...refs, value])}`,
};

/** What stands in for a value that the serializer has claimed. What it hands on is printed as Jest would print it. */
export function runSerializer(serializer: Serializer, value: unknown, all: readonly Serializer[]): unknown {
  // It cannot use what pretty-format would give it, which then need not be loaded.
  if ("serialize" in serializer && serializer.serialize.length === 1) return serializer.serialize(value);
  const { format, plugins } = prettyFormat();
  const others = [...all.map(asPlugin), ...Object.values(plugins), MOCKS];
  const options = { escapeRegex: true, escapeString: false, printBasicPrototype: false, printFunctionName: false };
  let result: unknown;
  let isFirst = true;
  // The serializer's own `test` has held already, and some give another answer when they are asked again.
  const claim: Plugin = {
    test() {
      const claims = isFirst;
      isFirst = false;
      return claims;
    },
    ...("serialize" in serializer
      ? {
          serialize(...given: [unknown, ...unknown[]]) {
            result = serializer.serialize(...given);
            return "";
          },
        }
      : { print: serializer.print.bind(serializer) }),
  };
  const text = format(value, { ...options, plugins: [claim, ...others] });
  return "serialize" in serializer ? result : text;
}
