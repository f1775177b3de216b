// Text ↔ literal, as Jest and Vitest read and write theirs. A text of several lines has a line feed at each end.
// This file has no imports, so a browser can run it.

export const padded = (text: string): string => (text.includes("\n") ? `\n${text}\n` : text);

export const unpadded = (stored: string): string => (/^\n[\s\S]+\n$/.test(stored) ? stored.slice(1, -1) : stored);

/** The indentation of a literal's first non-blank line. */
const blockIndentation = (literal: string): string => /^([^\S\n]*)\S/m.exec(literal)?.[1] ?? "";

/** What the runner compares: a block loses the indentation of its first line, provided that all its lines have it. */
export function unindented(literal: string): string {
  const indentation = blockIndentation(literal);
  const [first = "", ...lines] = literal.split("\n");
  const last = lines.pop();
  const isBlock = lines.length > 0 && `${first}${last}`.trim() === "";
  if (!isBlock || !indentation || lines.some((line) => line !== "" && !line.startsWith(indentation))) return literal;
  return [first, ...lines.map((line) => line.slice(indentation.length)), ""].join("\n");
}

/** The string of a literal for a text: its lines at one indentation, and its closing backtick at another. */
export function indentLiteral(text: string, inner: string, outer: string, isAlwaysBlock = false): string {
  if (!isAlwaysBlock && !text.includes("\n")) return text;
  return ["", ...text.split("\n").map((line) => line && inner + line), outer].join("\n");
}

const unicodeEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/**
 * The source of a template literal that evaluates to `value`. Beyond what the runners escape, it escapes only what
 * would not survive: a carriage return, half of a surrogate pair, and all but ASCII in a file of unknown encoding.
 */
export function printBackticks(value: string, lineEnding: string, asciiOnly: boolean): string {
  const escaped = value
    .replace(/[`\\]|\$\{/g, "\\$&")
    .replace(asciiOnly ? /[\r\x80-\uffff]/g : /[\r\p{Cs}]/gu, unicodeEscape);
  return `\`${escaped.replaceAll("\n", lineEnding)}\``;
}
