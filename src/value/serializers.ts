import type { Plugin } from "pretty-format";
import { util } from "../host/builtins";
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

/** One parameter, and no way to reach more. `length` alone does not tell, since it leaves out `...rest` and defaults. */
const ONE_PARAMETER = /^(?:[\w$]+\s*=>|[\w$\s]*\(\s*(?:[\w$]+|\{[\w$\s,:]*\})\s*\))/;

function takesOnlyValue(serialize: unknown): boolean {
  const source = Function.prototype.toString.call(serialize);
  return ONE_PARAMETER.test(source) && !source.includes("arguments");
}

const withoutNoise = (text: string): string =>
  util.stripVTControlCharacters(text).replaceAll("\r", "").replaceAll("\\", "/");

/** Whether two texts differ in no more than what differs by machine: colours, line endings and slashes. */
export const isSameButForNoise = (a: string, b: string): boolean => withoutNoise(a) === withoutNoise(b);

/** What stands in for a value that the serializer has claimed. */
export function runSerializer(serializer: Serializer, value: unknown, all: readonly Serializer[]): unknown {
  // It cannot use what pretty-format would give it, which then need not be loaded.
  const isSimple = "serialize" in serializer && takesOnlyValue(serializer.serialize);
  const result = isSimple ? serializer.serialize(value) : runAsPlugin(serializer, value, all);
  if (typeof value !== "string" || typeof result !== "string" || !/^".*"$/s.test(result)) return result;
  // Jest puts every string in quotes. Here a string that came without colour would have none, so this one loses them.
  const cleaned = result.slice(1, -1);
  return isSameButForNoise(value, cleaned) && !serializer.test(cleaned) ? cleaned : result;
}

/** What the serializer hands on is printed as Jest would print it. */
function runAsPlugin(serializer: Serializer, value: unknown, all: readonly Serializer[]): unknown {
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
