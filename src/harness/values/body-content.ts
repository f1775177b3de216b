// The bytes of a body as the value that a snapshot should show: data, text, or the bytes themselves.
import { randomId } from "../../base/hash";
import { util } from "../../host/builtins";

const JSON_TYPE = /^[^;]*[/+]json\s*(;|$)/i;
const TEXT_TYPE = /^text\/|;\s*charset=/i;
const CONTROL_CHARACTER = /[\0-\x08\x0e-\x1a\x1c-\x1f]/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

function textOf(bytes: Buffer, type: string): string | undefined {
  const charset = /;\s*charset="?([\w-]+)/i.exec(type)?.[1] ?? "utf-8";
  try {
    const text = new util.TextDecoder(charset, { fatal: true, ignoreBOM: true }).decode(bytes);
    return TEXT_TYPE.test(type) || !CONTROL_CHARACTER.test(text) ? text : undefined;
  } catch {
    // The charset is unknown, or the bytes are not in it.
    return undefined;
  }
}

/** `JSON.parse` rounds an integer past 2^53, so that two ids would print alike. Here such an integer is a BigInt. */
function parseJson(text: string): unknown {
  const data: unknown = JSON.parse(text);
  if (!/\d{16}/.test(text)) return data;
  const mark = randomId();
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  );
  return JSON.parse(marked, (_key, value: unknown) =>
    typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}

/** `type` is a media type with its parameters, or empty. */
export function bodyContent(bytes: Buffer, type: string): { body: unknown; invalidJson?: true } {
  const text = textOf(bytes, type);
  if (text === undefined || !JSON_TYPE.test(type)) return { body: text ?? bytes };
  try {
    return { body: parseJson(text.replace(/^\ufeff/, "")) };
  } catch {
    // Without the mark, the text `ok` would print as the JSON `"ok"` does.
    return { body: text, invalidJson: true };
  }
}
