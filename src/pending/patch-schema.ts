// Validates the data of a patch file, which anyone could have written.

import { ESCAPES, isHarmlessHeader, OBJECTS, ORDERS } from "../formats/dialect";
import { Buffer } from "../host/builtins";
import { COMPARISONS, INDENTS } from "../inline/runner-form";
import { isFormat } from "../value/print";
import type { Patch } from "./patch";

type FieldCheck = (value: unknown) => boolean;
type FieldChecks = Record<string, FieldCheck>;

function firstWrong(value: object, shape: FieldChecks): string | undefined {
  for (const name in shape) if (!(shape[name] as FieldCheck)((value as Record<string, unknown>)[name])) return name;
  return undefined;
}

const isText: FieldCheck = (value) => typeof value === "string";
const isTexts: FieldCheck = (value) => Array.isArray(value) && value.every(isText);
const isFlag: FieldCheck = (value) => typeof value === "boolean";
const isCount: FieldCheck = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const isPath: FieldCheck = (value) => typeof value === "string" && !value.includes("\0");
const isBase64 = (text: string): boolean => Buffer.from(text, "base64").toString("base64") === text;
const oneOf =
  (...values: readonly unknown[]): FieldCheck =>
  (value) =>
    values.includes(value);
const orNull =
  (check: FieldCheck): FieldCheck =>
  (value) =>
    value === null || check(value);
const optional =
  (check: FieldCheck): FieldCheck =>
  (value) =>
    value === undefined || check(value);
const shaped =
  (shape: FieldChecks): FieldCheck =>
  (value) =>
    typeof value === "object" && value !== null && firstWrong(value, shape) === undefined;

const isWord: FieldCheck = (value) => typeof value === "string" && /^[\w-]{1,64}$/.test(value);

const COMMON: FieldChecks = {
  id: isWord,
  package: isPath,
  source: isPath,
  line: isCount,
  column: isCount,
  target: isPath,
  format: isFormat,
  old: orNull(isText),
  new: isText,
  description: optional(isText),
  notes: optional(isTexts),
  conflict: optional(shaped({ value: isText, at: isText })),
  origin: optional(shaped({ run: isText, entry: isText })),
  recorded: optional(shaped({ source: orNull(isText), branch: optional(isText) })),
  runner: optional(isWord),
  test: optional(isText),
};

const anchor = shaped({
  file: isText,
  index: isCount,
  call: isText,
  scope: isText,
  body: isText,
  peers: isCount,
  nth: isCount,
  span: isText,
  twins: isCount,
  copies: isCount,
  equals: optional(isCount),
});

const dialect = shaped({
  header: (value) => typeof value === "string" && isHarmlessHeader(value),
  object: oneOf(...OBJECTS),
  semicolon: isFlag,
  order: oneOf(...ORDERS),
  escapes: oneOf(...ESCAPES),
  keys: oneOf(undefined, "json"),
});

const layout = shaped({ compare: oneOf(...COMPARISONS), indent: oneOf(...INDENTS) });

const NAMED = { ...COMMON, name: isText, quoted: optional(isFlag) };
const FILE = { ...NAMED, base: orNull(isText) };
const PLAIN = { ...FILE, format: (value: unknown) => value === "bytes" || isFormat(value) };
const LITERAL = { ...COMMON, name: oneOf(null), anchor, base: isText };

const SHAPES: Record<Patch["kind"], FieldChecks> = {
  "snapshot-file": FILE,
  "plain-file": PLAIN,
  baseline: PLAIN,
  "nameless-call": { ...FILE, anchor, template: optional(isText) },
  move: { ...FILE, movedFrom: shaped({ target: isPath, source: isPath, name: isText, base: isText }) },
  literal: LITERAL,
  "runner-literal": { ...LITERAL, matcher: isText, layout },
  entry: {
    ...NAMED,
    dialect,
    padded: isFlag,
    renamedFrom: optional(
      shaped({ target: isPath, name: isText, absent: optional(shaped({ source: isPath, titles: optional(isTexts) })) }),
    ),
    replaces: optional(orNull(isText)),
  },
  "snap-file": { ...NAMED, dialect, repairs: oneOf("header", "merge") },
};

/** The name of the first field that is missing or wrong. Returns undefined if the data is a patch. */
export function wrongField(data: Record<string, unknown>): string | undefined {
  if (typeof data.kind !== "string" || !Object.hasOwn(SHAPES, data.kind)) return "kind";
  const patch = data as unknown as Patch;
  // Decoding would silently skip whatever is not base64.
  return firstWrong(data, SHAPES[patch.kind]) ?? (patch.format === "bytes" && !isBase64(patch.new) ? "new" : undefined);
}

const isDigest = shaped({ hash: isText, size: isCount, start: isText });

export const areDigests = shaped({ old: orNull(isDigest), new: isDigest });
