import { hexOf, UNSAFE_CHARACTERS } from "../base/text-encoding";

const ESCAPED = new RegExp(`["\\\\\\n\\t${UNSAFE_CHARACTERS}]`, "gu");
const PLAIN_ASCII = /^[ !#-[\]-~]*$/;
const SHORT: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** A string in double quotes that JSON, YAML and JavaScript all read back, with nothing invisible in it. */
export function quote(text: string): string {
  if (PLAIN_ASCII.test(text)) return `"${text}"`;
  return `"${text.replace(ESCAPED, (character) => SHORT[character] ?? `\\u${hexOf(character, 4)}`)}"`;
}

/** Orders by UTF-16 code unit, which no locale changes. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
