// The snapshot file: a YAML header between two `---` lines, then the text. docs/formats.md describes it.

import { Refusal, reasonOf } from "../base/refusal";
import { decodeUtf8, hexOf, UNSAFE_CHARACTERS } from "../base/text-encoding";
import { Buffer } from "../host/builtins";
import { yaml } from "../host/libraries";
import { yamlString } from "../value/formats/yaml-scalar";
import { type Format, isFormat } from "../value/print";

const VERSION = 1;

export interface SnapshotFile {
  /** The name of the file that holds the call. */
  source: string;
  name: string;
  format: Format;
  description?: string;
  text: string;
}

// Matches what git, an editor or a terminal could alter, and what would look like a merge conflict.
const FRAGILE = `[${UNSAFE_CHARACTERS}]|[^\\S\\n](?=\\n|$)|(?<=^|\\n)(?:<(?=<{6})|>(?=>{6}))`;
const IS_FRAGILE = new RegExp(FRAGILE, "u");
const TO_ESCAPE = new RegExp(`${FRAGILE}|\\\\(?=u\\{)`, "gu");

function withoutFinalNewlines(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === 10) end--;
  return text.slice(0, end);
}

/** The header's fields, each on a line, and the body with no final newline. */
function encodeSnapshot({ source, name, format, description, text }: SnapshotFile): {
  header: string;
  body: string;
} {
  const trimmed = withoutFinalNewlines(text);
  // Only the text format needs escaping, since the others quote fragile strings.
  const escaped = format === "text" && IS_FRAGILE.test(trimmed);
  let header = `source: ${yamlString(source)}\nname: ${yamlString(name)}\nformat: ${format}\n`;
  if (description !== undefined) header += `description: ${yamlString(description)}\n`;
  if (trimmed.length < text.length) header += `newlines: ${text.length - trimmed.length}\n`;
  if (escaped) header += "escaped: true\n";
  return { header, body: escaped ? trimmed.replace(TO_ESCAPE, (character) => `\\u{${hexOf(character)}}`) : trimmed };
}

export function printSnapshotFile(snapshot: SnapshotFile): string {
  const { header, body } = encodeSnapshot(snapshot);
  return `---\n${header}---\n${body}${body === "" ? "" : "\n"}`;
}

/** Whether these are the bytes that `printSnapshotFile` gives. The text is not copied, so it can be long. */
export function isPrintedAs(bytes: Buffer, snapshot: SnapshotFile): boolean {
  const { header, body } = encodeSnapshot(snapshot);
  const head = Buffer.from(`---\n${header}---\n`);
  if (bytes.length <= head.length || !head.equals(bytes.subarray(0, head.length)) || bytes.at(-1) !== 10) return false;
  return decodeUtf8(bytes.subarray(head.length, -1)) === body;
}

function splitHeader(content: string): { header: string; body: string } | undefined {
  const start = /^\s*---[ \t]*\n/.exec(content)?.[0].length;
  const end = start === undefined ? null : /(?<=\n)---[ \t]*(?:\n|$)/.exec(content.slice(start - 1));
  if (start === undefined || end === null) return undefined;
  const headerEnd = start - 1 + end.index;
  return {
    header: content.slice(start, headerEnd),
    body: withoutFinalNewlines(content.slice(headerEnd + end[0].length)),
  };
}

/** Whether a file holds this snapshot as it would be written, ignoring its description. This needs no YAML parser. */
export function holdsAsWritten(content: string, snapshot: SnapshotFile): boolean {
  const found = splitHeader(content);
  const expected = encodeSnapshot({ ...snapshot, description: undefined });
  return found?.body === expected.body && found.header.replace(/^description: .*\n/m, "") === expected.header;
}

/** Parses a header of plain words, as most are, without loading the YAML parser. Undefined for any other header. */
function plainFields(header: string): Record<string, string> | undefined {
  const lines = header.split("\n").slice(0, -1);
  if (lines.length === 0 || !lines.every((line) => /^[a-z]{1,20}: \w(?:[\w ./@+-]*[\w.-])?$/.test(line)))
    return undefined;
  const fields = Object.fromEntries(lines.map((line) => line.split(": ")));
  return Object.keys(fields).length === lines.length ? fields : undefined;
}

function parseHeader(header: string): Record<string, unknown> {
  const plain = plainFields(header);
  if (plain !== undefined) return plain;
  let fields: unknown;
  try {
    fields = yaml().parse(header, { schema: "failsafe", logLevel: "error" });
  } catch (error) {
    throw new Refusal(`its header is not YAML: ${reasonOf(error).split("\n")[0]?.replace(/:$/, "")}`);
  }
  if (typeof fields !== "object" || fields === null) throw new Refusal("its header has no fields");
  return fields as Record<string, unknown>;
}

/** Thrown for a file that a later release wrote. */
export class NewerVersion extends Refusal {}

function decodeEscapes(body: string): string {
  return body.replace(/\\u\{([\da-f]{1,4})\}|\\u\{/gi, (_escape: string, hex: string | undefined) => {
    if (hex === undefined) throw new Refusal("it has a broken \\u{…} escape");
    return String.fromCharCode(Number.parseInt(hex, 16));
  });
}

/** `content` has line feeds and no byte-order mark. A carriage return in the text itself is always escaped. */
export function parseSnapshotFile(content: string): SnapshotFile {
  const parts = splitHeader(content);
  if (parts === undefined)
    throw new Refusal(content.trim() === "" ? "it is empty" : 'it has no header between two "---" lines');
  const {
    version = "1",
    source,
    name,
    format,
    description,
    newlines = "0",
    escaped = "false",
  } = parseHeader(parts.header);
  const isCount = (value: unknown): boolean => typeof value === "string" && /^\d{1,8}$/.test(value);
  if (isCount(version) && Number(version) > VERSION) {
    throw new NewerVersion(
      `it has version ${version}, and this test-better reads version ${VERSION}: upgrade test-better`,
    );
  }
  const valid = {
    version: version === String(VERSION),
    source: typeof source === "string",
    name: typeof name === "string",
    format: isFormat(format),
    description: description === undefined || typeof description === "string",
    newlines: isCount(newlines),
    escaped: escaped === "true" || escaped === "false",
  };
  const wrong = Object.entries(valid).find(([, isValid]) => !isValid)?.[0];
  if (wrong !== undefined) throw new Refusal(`the "${wrong}" of its header is missing or wrong`);
  const text = (escaped === "true" ? decodeEscapes(parts.body) : parts.body) + "\n".repeat(Number(newlines));
  return { source, name, format, description, text } as SnapshotFile;
}
