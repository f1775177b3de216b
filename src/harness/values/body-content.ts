// The bytes of a body as the value that a snapshot should show: data, text, or the bytes themselves.
import { Refusal } from "../../base/refusal";
import { util } from "../../host/builtins";
import { parseExactly } from "./exact-json";
import { inMegabytes, roomFor } from "./memory";

const JSON_TYPE = /^[^;]*[/+]json\s*(;|$)/i;
const TEXT_TYPE = /^text\/|;\s*charset=/i;
const CONTROL_CHARACTER = /[\0-\x08\x0e-\x1a\x1c-\x1f]/;

/** How many bytes of memory one byte of a body can take by the time it is printed. */
export const OVERHEAD = { text: 4, json: 16 };

function decodeBody(bytes: Buffer, type: string): string | undefined {
  const charset = /;\s*charset="?([\w-]+)/i.exec(type)?.[1] ?? "utf-8";
  try {
    const text = new util.TextDecoder(charset, { fatal: true, ignoreBOM: true }).decode(bytes);
    return TEXT_TYPE.test(type) || !CONTROL_CHARACTER.test(text) ? text : undefined;
  } catch {
    // The charset is unknown, or the bytes are not in it.
    return undefined;
  }
}

/** `type` is a media type with its parameters, or empty. */
export function bodyContent(bytes: Buffer, type: string): { body: unknown; invalidJson?: true } {
  const isJson = JSON_TYPE.test(type);
  const isTooLarge = bytes.length > roomFor(isJson ? OVERHEAD.json : OVERHEAD.text);
  // Binary data is fine at any size: it lies outside the heap, and prints as its size and hash.
  if (isTooLarge && (isJson || TEXT_TYPE.test(type) || !bytes.includes(0))) {
    throw new Refusal(`its ${inMegabytes(bytes.length)} would not fit in memory. Snapshot a part of it, or its hash`);
  }
  const text = isTooLarge ? undefined : decodeBody(bytes, type);
  if (text === undefined || !isJson) return { body: text ?? bytes };
  try {
    return { body: parseExactly(text.replace(/^\ufeff/, "")) };
  } catch {
    // Without `invalidJson`, the text `ok` would print the same as the JSON `"ok"`.
    return { body: text, invalidJson: true };
  }
}
