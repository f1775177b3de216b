import { memoizedWeakly } from "../base/memoized";
import { hexOf, lineEndingOf, UNSAFE_CHARACTERS } from "../base/text-encoding";
import { endOf, walk } from "./parse";
import type { SourceFile } from "./source-file";

/** How a file is written, so that added code looks like the rest. */
export interface CodeStyle {
  quote: "'" | '"';
  semicolon: ";" | "";
  lineEnding: string;
  /** The padding inside the braces of `{ a }`. */
  padding: " " | "";
  /** The file's encoding is unknown beyond ASCII. */
  asciiOnly: boolean;
}

/** The style that most of the file has. */
export const styleOf = memoizedWeakly((source: SourceFile): CodeStyle => {
  const { text } = source;
  const votes = { single: 0, bare: 0, tight: 0 };
  walk(source.ast.program, ({ node, parent }) => {
    const start = node.start as number;
    if (node.type === "StringLiteral" || node.type === "DirectiveLiteral") {
      // JSX attributes and strings that contain a quote say nothing about the file's preferred quotes.
      if (parent?.node.type !== "JSXAttribute" && !/["']/.test(node.value))
        votes.single += text[start] === "'" ? 1 : -1;
    } else if (/^(ExpressionStatement|ImportDeclaration|VariableDeclaration)$/.test(node.type)) {
      if (!parent?.node.type.startsWith("For")) votes.bare += text[endOf(node) - 1] === ";" ? -1 : 1;
    }
    if (/^(ObjectExpression|ObjectPattern|ImportDeclaration)$/.test(node.type)) {
      const inside = /^[^{\n"']*\{([^}\r\n])/.exec(text.slice(start, Math.min(endOf(node), start + 80)))?.[1];
      if (inside !== undefined) votes.tight += inside === " " ? -1 : 1;
    }
  });
  return {
    quote: votes.single > 0 ? "'" : '"',
    semicolon: votes.bare > 0 ? "" : ";",
    lineEnding: lineEndingOf(text),
    padding: votes.tight > 0 ? "" : " ",
    asciiOnly: source.content.encoding === "legacy",
  };
});

const SHORT: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const UNSAFE = new RegExp(`[\\n\\t${UNSAFE_CHARACTERS}]`, "gu");

/** Text as it is written between the given quotes or backticks, on one line. */
export function escapeString(text: string, delimiter: string, { asciiOnly }: CodeStyle): string {
  const escapeOf = (character: string): string =>
    SHORT[character] ?? (character.length > 1 ? `\\u{${hexOf(character)}}` : `\\u${hexOf(character, 4)}`);
  const special = new RegExp(delimiter === "`" ? "[\\\\`]|\\$(?=\\{)" : `[\\\\${delimiter}]`, "g");
  const escaped = text.replace(special, "\\$&").replace(UNSAFE, escapeOf);
  return asciiOnly ? escaped.replace(/[^\0-\x7f]/gu, escapeOf) : escaped;
}

/** The source of a string literal: in the file's quotes, or in the others where that saves an escape. */
export function printString(text: string, style: CodeStyle): string {
  const other = style.quote === '"' ? "'" : '"';
  const quote = text.includes(style.quote) && !text.includes(other) ? other : style.quote;
  return quote + escapeString(text, quote, style) + quote;
}
