import { prettyFormat } from "../host/libraries";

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

const takesValueOnly = (serializer: Serializer): boolean =>
  "serialize" in serializer && serializer.serialize.length === 1;

/** What stands in for a value that the serializer has claimed. */
export function runSerializer(serializer: Serializer, value: unknown, all: readonly Serializer[]): unknown {
  if ("serialize" in serializer && takesValueOnly(serializer)) return serializer.serialize(value);
  const { format, plugins } = prettyFormat();
  const asPlugin = (each: Serializer): unknown =>
    "serialize" in each && takesValueOnly(each)
      ? {
          test: (inner: unknown) => each.test(inner),
          serialize(inner: unknown) {
            const result = each.serialize(inner);
            return typeof result === "string" ? result : format(result);
          },
        }
      : each;
  return format(value, {
    plugins: [...all.map(asPlugin), ...Object.values(plugins)] as import("pretty-format").Plugins,
    escapeString: false,
    printBasicPrototype: false,
    printFunctionName: false,
  });
}
