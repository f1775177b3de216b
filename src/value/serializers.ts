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

/**
 * Matches the source of a function with exactly one parameter. `length` would not do: it ignores `...rest` and
 * defaults.
 */
const ONE_PARAMETER = /^(?:[\w$]+\s*=>|[\w$\s]*\(\s*(?:[\w$]+|\{[\w$\s,:]*\})\s*\))/;

function takesOnlyValue(serialize: unknown): boolean {
  const source = Function.prototype.toString.call(serialize);
  return ONE_PARAMETER.test(source) && !source.includes("arguments");
}

const withoutNoise = (text: string): string =>
  util.stripVTControlCharacters(text).replaceAll("\r", "").replaceAll("\\", "/");

/** Whether two texts are equal apart from colours, line endings and slashes, which differ between machines. */
export const isSameButForNoise = (a: string, b: string): boolean => withoutNoise(a) === withoutNoise(b);

/** Runs a serializer on a value that its `test` accepted, and returns the replacement. */
export function runSerializer(serializer: Serializer, value: unknown, all: readonly Serializer[]): unknown {
  // A serializer with one parameter cannot use pretty-format's arguments, so that package need not be loaded.
  const isSimple = "serialize" in serializer && takesOnlyValue(serializer.serialize);
  const result = isSimple ? serializer.serialize(value) : runAsPlugin(serializer, value, all);
  if (typeof value !== "string" || typeof result !== "string" || !/^".*"$/s.test(result)) return result;
  // Serializers written for Jest put quotes around a cleaned string. We remove them, so that the string prints the same
  // whether or not it had colours.
  const cleaned = result.slice(1, -1);
  return isSameButForNoise(value, cleaned) && !serializer.test(cleaned) ? cleaned : result;
}

/** Runs a serializer inside pretty-format, so that the values it passes to the printer are printed as in Jest. */
function runAsPlugin(serializer: Serializer, value: unknown, all: readonly Serializer[]): unknown {
  const { format, plugins } = prettyFormat();
  const others = [...all.map(asPlugin), ...Object.values(plugins), MOCKS];
  const options = { escapeRegex: true, escapeString: false, printBasicPrototype: false, printFunctionName: false };
  let result: unknown;
  let isFirst = true;
  // Claims the root without calling the serializer's `test` again, since some answer differently the second time.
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
