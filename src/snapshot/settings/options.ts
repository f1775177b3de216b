import { Refusal } from "../../base/refusal";
import { didYouMean } from "../../base/suggest";
import { compileRules, type Replacement, type Rule } from "../../redact/rules";
import type { Scrubber } from "../../redact/scrubber";
import { buildTree } from "../../value/build";
import { isPlainPrototype } from "../../value/kinds/object";
import { preview } from "../../value/preview";
import { FORMATS, type Format, isFormat } from "../../value/print";
import { isSerializer, type Serializer } from "../../value/serializers";

/** How one assertion turns its value into text. */
export interface SnapshotOptions {
  /** By default a string is `text` and anything else `yaml`. */
  format?: Format;
  /** Selectors, each with what stands in for the values that it picks: `{ ".id": "[id]" }`. */
  redact?: Readonly<Record<string, Replacement>>;
  /** Rewrites for every string, key and date, in order. */
  scrub?: readonly Scrubber[];
  /** `false` keeps the keys of objects in the order in which they were added. */
  sortKeys?: boolean;
  /** The first whose `test` holds for a value decides how it is stored. */
  serializers?: readonly Serializer[];
  /** Kept in the snapshot file's header and shown in review. It is never compared. */
  description?: string;
}

/** Defaults for many assertions. */
export interface Settings extends SnapshotOptions {
  /** One folder under the package root for all snapshot files, in place of a `__snapshots__` beside each test. */
  snapshotDir?: string;
  /** The most characters, or bytes, that a snapshot may have. The default is 64 MB. */
  maxSize?: number;
}

/** Checked settings, with the selectors parsed. */
export type Layer = Omit<Settings, "redact"> & { rules?: readonly Rule[] };

const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" &&
  value !== null &&
  (Object.getPrototypeOf(value) === null || isPlainPrototype(Object.getPrototypeOf(value)));

const listOf =
  (check: (item: unknown) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.every(check);

type Field = [check: (value: unknown) => boolean, expected: string];

const OPTIONS = new Map<string, Field>([
  ["format", [isFormat, `one of ${FORMATS.join(", ")}`]],
  ["redact", [isPlainObject, 'an object of selectors and replacements, as in { ".id": "[id]" }']],
  ["scrub", [listOf((item) => typeof item === "function"), "a list of scrubbers, as in [scrub.uuids()]"]],
  ["sortKeys", [(value) => typeof value === "boolean", "true or false"]],
  ["serializers", [listOf(isSerializer), "a list of objects with the functions test and serialize"]],
  ["description", [(value) => typeof value === "string", "a string"]],
]);
const SETTINGS = new Map<string, Field>([
  ...OPTIONS,
  [
    "snapshotDir",
    [(value) => typeof value === "string" && value !== "" && !value.includes("\0"), "the path of a folder"],
  ],
  ["maxSize", [(value) => typeof value === "number" && value >= 1, "a number of characters"]],
]);

/** A wrong argument, for a message. */
export const shown = (value: unknown): string => preview(buildTree(value), 40);

function check(input: unknown, fields: Map<string, Field>, noun: string): Layer {
  if (!isPlainObject(input)) throw new Refusal(`the ${noun}s must be an object, not ${shown(input)}`);
  const layer: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(input)) {
    const field = fields.get(name);
    if (field === undefined) {
      if (SETTINGS.has(name))
        throw new Refusal(`${name} is a setting: give it to configure or withSettings, or in package.json`);
      const known = [...fields.keys()];
      const hint = /^[.[]/.test(name) ? " (a selector goes inside redact)" : didYouMean(name, known);
      throw new Refusal(`unknown ${noun} "${name}"${hint}. The ${noun}s are ${known.join(", ")}`);
    }
    if (value === undefined) continue;
    if (!field[0](value)) throw new Refusal(`the ${noun} ${name} must be ${field[1]}, not ${shown(value)}`);
    if (name === "redact") layer.rules = compileRules(value as Record<string, unknown>);
    else layer[name] = value;
  }
  return layer;
}

export const checkOptions = (input: unknown): Layer => check(input, OPTIONS, "option");
export const checkSettings = (input: unknown): Layer => check(input, SETTINGS, "setting");

/** `inner` over `outer`: rules, scrubbers and serializers add up, the inner ones first; the rest is replaced. */
export function overlay(outer: Layer, inner: Layer): Layer {
  const own = inner.rules ?? [];
  const inherited = (outer.rules ?? []).filter((rule) => !own.some(({ text }) => text === rule.text));
  return {
    ...outer,
    ...inner,
    rules: [...own, ...inherited.map((rule) => ({ ...rule, layer: rule.layer + 1 }))],
    scrub: [...(inner.scrub ?? []), ...(outer.scrub ?? [])],
    serializers: [...(inner.serializers ?? []), ...(outer.serializers ?? [])],
  };
}
