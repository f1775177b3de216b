import { UNSAFE_CHARACTERS } from "../../base/text-encoding";
import { quote } from "../quote";
import type { Primitive } from "../tree";

/** YAML allows 1,024 characters for a key that is not announced with `?`. */
export const LONGEST_KEY = 1000;

// A fast test for the many strings that are plain words and need no quotes. It excludes the keywords of YAML 1.1 and
// 1.2.
export const PLAIN_WORDS = /^(?!(?:null|true|false|yes|no|on|off)$)[a-z_][\w ./@+-]{0,1000}[\w.]$/i;
const KEYWORD = /^(?:null|true|false|yes|no|on|off|~|<<|=|[-+]?\.(?:inf|nan))$/i;
const NUMBER = /^[-+]?(?:\.?\d[\d_.:]*(?:e[-+]?\d+)?|0[xob][\da-f_]+)$/i;
const DATE = /^\d{4}-\d\d?-\d\d?(?:$|[Tt ])/;
const SYNTAX = new RegExp(
  `^$|^[\\s,[\\]{}#&*!|>'"%@\`]|^[-?:](?:\\s|$)|^---|^<{7}|^\\.\\.\\.|:\\s|\\s#|[:\\s]$|[\\n\\t${UNSAFE_CHARACTERS}]`,
  "u",
);
// Strings that we do not write as a block scalar, which hides trailing spaces and needs indicators for leading ones.
const NO_BLOCK = new RegExp(`^\\s|[^\\S\\n](?:\\n|$)|\\n\\n$|[${UNSAFE_CHARACTERS}]`, "u");

/** A string on one line, in quotes only if it would otherwise be read as something else. */
export function yamlString(text: string, isDate = false): string {
  return PLAIN_WORDS.test(text) || !isAmbiguous(text, isDate) ? text : quote(text);
}

function isAmbiguous(text: string, isDate: boolean): boolean {
  return SYNTAX.test(text) || KEYWORD.test(text) || NUMBER.test(text) || (!isDate && DATE.test(text));
}

/** A string with line breaks keeps them as lines, so that a diff of it is a diff of its lines. */
export function yamlLines(text: string, indentation: string): string {
  if (!NO_BLOCK.test(text)) {
    const final = text.endsWith("\n");
    const lines = (final ? text.slice(0, -1) : text).split("\n");
    return `${final ? "|" : "|-"}\n${lines.map((line) => line && indentation + line).join("\n")}`;
  }
  const lines = text.split(/(?<=\n)/).map((line) => quote(line).slice(1, -1));
  const continued = lines.map((line, index) => (index > 0 && line.startsWith(" ") ? `\\${line}` : line));
  return `"${continued.join(`\\\n${indentation}`)}"`;
}

/** A primitive on one line. The caller writes the tags of `undefined` and bigints. */
export function yamlPrimitive(value: Primitive): string {
  if (typeof value === "string") return yamlString(value);
  if (typeof value !== "number") return value === undefined ? "" : String(value);
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : `${value}`;
  return Number.isNaN(value) ? ".nan" : value > 0 ? ".inf" : "-.inf";
}

const BARE_TAG = /^[\w$.-]*$/;

export function yamlTag(tag: string): string {
  if (BARE_TAG.test(tag)) return `!${tag}`;
  const encode = (character: string): string =>
    /[\ud800-\udfff]/u.test(character) ? "%EF%BF%BD" : encodeURIComponent(character).replace("!", "%21");
  return `!${tag.replace(/[^\w$:.-]|:$/gu, encode)}`;
}
