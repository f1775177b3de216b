import { Refusal } from "../base/refusal";
import { isThenable } from "../base/thenable";
import { Buffer, util } from "../host/builtins";
import type { PatchFormat } from "../pending/patch";
import { type Redacted, redactTree } from "../redact/apply";
import type { Rule } from "../redact/rules";
import { buildTree } from "../value/build";
import { printPlainYaml } from "../value/formats/plain-yaml";
import { DEFAULT_MAX_SIZE, tooLarge } from "../value/limits";
import { type Format, printTree } from "../value/print";
import type { Node } from "../value/tree";
import type { Layer } from "./settings/options";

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

/** value → tree → redact → text. */
export function captureValue(value: unknown, settings: Layer, own: Format | undefined, root: string): Capture {
  if (isUnawaited(value)) throw new Refusal("the value is a promise: await it first");
  if (settings.rules?.length || settings.scrub?.length || settings.serializers?.length || settings.sortKeys === false) {
    return captureTree(value, settings, own, root);
  }
  const maxSize = settings.maxSize ?? DEFAULT_MAX_SIZE;
  const format = formatOf(value, settings, own);
  const text = format === "yaml" ? printPlainYaml(value, maxSize) : format === "text" ? value : undefined;
  if (typeof text !== "string" || text.length > maxSize) return captureTree(value, settings, own, root);
  return new PlainCapture(value, format, text, settings.description);
}

function captureTree(value: unknown, settings: Layer, own: Format | undefined, root: string): Capture {
  const { rules = NONE, scrub: scrubbers = NONE, serializers = NONE, sortKeys, description } = settings;
  const options = { rules, scrubbers, maxSize: settings.maxSize ?? DEFAULT_MAX_SIZE, sortKeys, serializers, root };
  const { tree, unmatched, violations } = redactTree(buildTree(value, options), options);
  const format = formatOf(tree, settings, own);
  return { tree, unmatched, violations, rules, format, description, text: printTree(tree, format, options) };
}

/** `own` is the call's own format. The one in `settings` does not apply to a string. */
function formatOf(valueOrTree: unknown, settings: Layer, own: Format | undefined): Format {
  return own ?? (typeof valueOrTree === "string" ? "text" : (settings.format ?? "yaml"));
}

function isUnawaited(value: unknown): boolean {
  try {
    return typeof value === "object" && isThenable(value);
  } catch {
    return false; // A getter that throws is reported with its path when the value is read.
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
