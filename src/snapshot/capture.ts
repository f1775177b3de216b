import { Refusal } from "../base/refusal";
import { isThenable } from "../base/thenable";
import { Buffer, util } from "../host/builtins";
import type { PatchFormat } from "../pending/patch";
import { type Redacted, redactTree } from "../redact/apply";
import type { RedactionRule } from "../redact/rules";
import { serializersOf } from "../redact/scrub-http";
import { buildTree } from "../value/build";
import { DEFAULT_MAX_SIZE, tooLarge } from "../value/limits";
import { type Format, printTree } from "../value/print";
import type { Layer } from "./settings/options";

/** A value as it would be stored. */
export interface Capture extends Redacted {
  format: PatchFormat;
  text: string;
  description: string | undefined;
  /** The rules that were in force. */
  rules: readonly RedactionRule[];
}

const NONE: readonly never[] = [];

/** value → tree → redact → text. `own` is the call's own format. A format from `settings` does not apply to strings. */
export function captureValue(value: unknown, settings: Layer, own: Format | undefined, root: string): Capture {
  if (isUnawaited(value)) throw new Refusal("the value is a promise: await it first");
  const { rules = NONE, scrub: scrubbers = NONE, serializers: given = NONE, sortKeys, description } = settings;
  const serializers = scrubbers.length === 0 ? given : [...given, ...serializersOf(scrubbers)];
  const options = { rules, scrubbers, maxSize: settings.maxSize ?? DEFAULT_MAX_SIZE, sortKeys, serializers, root };
  const { tree, matched, violations } = redactTree(buildTree(value, options), options);
  const format = own ?? (typeof tree === "string" ? "text" : (settings.format ?? "yaml"));
  return { tree, matched, violations, rules, format, description, text: printTree(tree, format, options) };
}

/** The call's own rules that matched nothing. */
export const unmatchedRules = ({ rules, matched }: Capture): RedactionRule[] =>
  rules.filter((rule, index) => rule.layer === 0 && !matched[index]);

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
  return {
    tree: null,
    rules: NONE,
    matched: NONE,
    violations: NONE,
    format: "bytes",
    description,
    text: bytes.toString("base64"),
  };
}
