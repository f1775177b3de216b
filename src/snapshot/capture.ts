import { Buffer, util } from "../host/builtins";
import { Refusal } from "../host/refusal";
import type { PatchFormat } from "../pending/patch";
import { type Redacted, redactTree } from "../redact/apply";
import type { Rule } from "../redact/rules";
import { buildTree } from "../value/build";
import { printPlainYaml } from "../value/formats/plain-yaml";
import { DEFAULT_MAX_SIZE, tooLarge } from "../value/limits";
import { type Format, printTree } from "../value/print";
import type { Node } from "../value/tree";
import type { Layer } from "./options";

/** A value as it would be stored. */
export interface Capture extends Redacted {
  format: PatchFormat;
  text: string;
  description: string | undefined;
  /** The rules that were in force. */
  rules?: readonly Rule[];
}

const NONE: readonly never[] = [];

/** Plain data with no rules to apply. Only a failure asks for its tree. */
class PlainCapture implements Capture {
  constructor(
    private readonly value: unknown,
    readonly format: Format,
    public text: string,
    readonly description: string | undefined,
  ) {}

  readonly unmatched = NONE;
  readonly violations = NONE;

  get tree(): Node {
    return buildTree(this.value);
  }
}

/** value → tree → redact → text. `own` is the call's own format; the one in `settings` does not apply to a string. */
export function captureValue(value: unknown, settings: Layer, own: Format | undefined, root: string): Capture {
  const { rules = NONE, scrub: scrubbers = NONE, serializers = NONE, sortKeys, description } = settings;
  const maxSize = settings.maxSize ?? DEFAULT_MAX_SIZE;
  if (isThenable(value)) throw new Refusal("the value is a promise: await it first");
  const isUntouched = rules.length + scrubbers.length + serializers.length === 0 && sortKeys !== false;
  if (isUntouched) {
    const isText = typeof value === "string";
    const format = own ?? (isText ? "text" : (settings.format ?? "yaml"));
    const text = format === "yaml" ? printPlainYaml(value, maxSize) : isText && format === "text" ? value : undefined;
    if (text !== undefined && text.length <= maxSize) return new PlainCapture(value, format, text, description);
  }
  const options = { rules, scrubbers, maxSize, sortKeys, serializers, root };
  const { tree, unmatched, violations } = redactTree(buildTree(value, options), options);
  const format = own ?? (typeof tree === "string" ? "text" : (settings.format ?? "yaml"));
  return { tree, unmatched, violations, rules, format, description, text: printTree(tree, format, options) };
}

function isThenable(value: unknown): boolean {
  try {
    return typeof value === "object" && value !== null && "then" in value && typeof value.then === "function";
  } catch {
    return false; // A getter that throws is reported with its path when the tree is built.
  }
}

export function isBinary(value: unknown): value is ArrayBufferView | ArrayBuffer {
  return ArrayBuffer.isView(value) || util.types.isAnyArrayBuffer(value);
}

export function captureBytes(value: ArrayBufferView | ArrayBuffer, settings: Layer): Capture {
  const bytes = ArrayBuffer.isView(value)
    ? Buffer.from(value.buffer, value.byteOffset, value.byteLength)
    : Buffer.from(value);
  const { maxSize = DEFAULT_MAX_SIZE, description } = settings;
  if (bytes.length > maxSize) throw tooLarge([], maxSize);
  return { tree: null, unmatched: [], violations: [], format: "bytes", description, text: bytes.toString("base64") };
}
