import { Refusal } from "../../base/refusal";
import { didYouMean } from "../../base/suggest";
import { compileRules, type RedactionRule, type Redactions } from "../../redact/rules";
import { scrub } from "../../redact/scrub";
import type { Scrubber } from "../../redact/scrubber";
import { type Field, previewArgument, readOptions, whyUnknown } from "../../value/arguments";
import { isPlainObject } from "../../value/kinds/object";
import { FORMATS, type Format, isFormat } from "../../value/print";
import { isSerializer, type Serializer } from "../../value/serializers";

/** The scrubbers that need no argument can be given by name, which is the only way in package.json. */
const SCRUBBER_NAMES = ["uuids", "timestamps", "paths", "ansi", "ports", "durations", "http"] as const;

type ScrubberName = (typeof SCRUBBER_NAMES)[number];

/**
 * Also accepts any string, since TypeScript widens the words of options kept in a variable. Editors still suggest the
 * known words.
 */
type OrAnyWord<Word> = Word | (string & {});

/** How one assertion turns its value into text. */
export interface SnapshotOptions {
  /** By default a string is `text` and anything else `yaml`. */
  format?: OrAnyWord<Format>;
  /** Selectors, each with the replacement for the values that it picks: `{ ".id": "[id]" }`. */
  redact?: Redactions;
  /** Rewrites for every string, key and date, in order. `"uuids"` is short for `scrub.uuids()`. */
  scrub?: ReadonlyArray<Scrubber | OrAnyWord<ScrubberName>>;
  /** `false` keeps the keys of objects in the order in which they were added. */
  sortKeys?: boolean;
  /** The first serializer whose `test` accepts a value decides how it is stored. */
  serializers?: readonly Serializer[];
  /** Kept in the snapshot file's header and shown in review. It is never compared. */
  description?: string;
}

/** The options of `assertFileSnapshot`. */
export interface FileSnapshotOptions extends SnapshotOptions {
  /**
   * Decides whether contents that differ count as the same. Both are bytes if the value is, and otherwise text.
   *
   * @example
   * assertFileSnapshot(sql, "query.sql", { compare: (stored, actual) => stored.trim() === actual.trim() });
   */
  // biome-ignore lint/suspicious/noExplicitAny: the value decides between bytes and text.
  compare?: (stored: any, actual: any) => boolean;
}

/** Defaults for many assertions. */
export interface Settings extends SnapshotOptions {
  /** One folder under the package root for all snapshot files, in place of a `__snapshots__` beside each test. */
  snapshotDir?: string;
  /** The most characters, or bytes, that a snapshot may have. The default is 64 MB. */
  maxSize?: number;
}

/** Checked settings, with the selectors parsed and the scrubbers made. */
export interface Layer extends Omit<Settings & FileSnapshotOptions, "format" | "redact" | "scrub"> {
  format?: Format;
  rules?: readonly RedactionRule[];
  scrub?: readonly Scrubber[];
  /** Can be set only in package.json, since `tb` runs no set-up file. */
  formatCommand?: string | readonly string[];
  /** More files that `tb diff` counts as snapshots. Can be set only in package.json. */
  snapshotFiles?: string | readonly string[];
}

const isNonEmptyText = (value: unknown): boolean => typeof value === "string" && value !== "" && !value.includes("\0");

const listOf =
  (check: (item: unknown) => boolean) =>
  (value: unknown): boolean =>
    Array.isArray(value) && value.every(check);

type OptionFields = Record<string, Field>;

const OPTIONS: OptionFields = {
  format: [isFormat, `one of ${FORMATS.join(", ")}`],
  redact: [isPlainObject, 'an object of selectors and replacements, as in { ".id": "[id]" }'],
  scrub: [
    listOf((item) => typeof item === "function" || typeof item === "string"),
    "a list of scrubbers, as in [scrub.uuids()]",
  ],
  sortKeys: [(value) => typeof value === "boolean", "true or false"],
  serializers: [listOf(isSerializer), "a list of objects with the functions test and serialize"],
  description: [(value) => typeof value === "string", "a string"],
};
const FILE_OPTIONS: OptionFields = {
  ...OPTIONS,
  compare: [(value) => typeof value === "function", "a function of the stored and the actual contents"],
};
const SETTINGS: OptionFields = {
  ...OPTIONS,
  snapshotDir: [isNonEmptyText, "the path of a folder"],
  maxSize: [(value) => typeof value === "number" && value >= 1, "a number of characters"],
};
const isCommand = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.length > 0 && value.every(isNonEmptyText)
    : isNonEmptyText(value) && String(value).trim() !== "";
const PACKAGE_SETTINGS: OptionFields = {
  ...SETTINGS,
  formatCommand: [isCommand, 'a command or a list of its words, as in "prettier --write"'],
  snapshotFiles: [(value) => [value].flat().every(isNonEmptyText), 'a list of globs, as in ["test/golden/**"]'],
};

function whereItBelongs(name: string, known: string[], noun: string): string {
  const isIn = (fields: OptionFields): boolean => Object.hasOwn(fields, name);
  if (isIn(SETTINGS)) return `${name} is a setting: give it to configure or withSettings, or in package.json`;
  if (isIn(PACKAGE_SETTINGS)) return `${name} is read by tb: give it under "test-better" in package.json`;
  if (isIn(FILE_OPTIONS)) return `${name} is an option of assertFileSnapshot alone: give it in that call`;
  return whyUnknown(name, known, noun, /^[.[]/.test(name) ? " (a selector goes inside redact)" : undefined);
}

function toScrubber(given: Scrubber | string): Scrubber {
  if (typeof given === "function") return given;
  const name = SCRUBBER_NAMES.find((each) => each === given);
  if (name !== undefined) return scrub[name]();
  const hint = didYouMean(given, SCRUBBER_NAMES);
  throw new Refusal(`unknown scrubber ${previewArgument(given)}${hint}. The names are ${SCRUBBER_NAMES.join(", ")}`);
}

function checkLayer(input: unknown, fields: OptionFields, noun: string): Layer {
  if (input === undefined) throw new Refusal(`the ${noun}s must be an object, not undefined`);
  const layer: Omit<Layer, "format" | "scrub"> & SnapshotOptions = readOptions(
    input as Settings,
    fields,
    noun,
    whereItBelongs,
  );
  if (layer.redact) layer.rules = compileRules(layer.redact);
  if (layer.scrub) layer.scrub = layer.scrub.map(toScrubber);
  return layer as Layer;
}

export const mayBeOptions = (input: object): boolean =>
  Object.keys(input).every((name) => Object.hasOwn(OPTIONS, name));

/** `isFile` says that the options are those of `assertFileSnapshot`. */
export const checkOptions = (input: unknown, isFile = false): Layer =>
  checkLayer(input, isFile ? FILE_OPTIONS : OPTIONS, "option");
export const checkSettings = (input: unknown): Layer => checkLayer(input, SETTINGS, "setting");
export const checkPackageSettings = (input: unknown): Layer => checkLayer(input, PACKAGE_SETTINGS, "setting");

/** `inner` over `outer`: rules, scrubbers and serializers add up, the inner ones first; the rest is replaced. */
export function overlay(outer: Layer, inner: Layer): Layer {
  const layer: Layer = Object.assign({}, outer, inner);
  if (outer.rules) {
    const own = inner.rules ?? [];
    const inherited = outer.rules.filter((rule) => !own.some(({ text }) => text === rule.text));
    layer.rules = [...own, ...inherited.map((rule) => ({ ...rule, layer: rule.layer + 1 }))];
  }
  if (inner.scrub && outer.scrub) layer.scrub = [...inner.scrub, ...outer.scrub];
  if (inner.serializers && outer.serializers) layer.serializers = [...inner.serializers, ...outer.serializers];
  return layer;
}
