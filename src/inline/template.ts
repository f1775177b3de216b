import { recast } from "../host/libraries";
import { hexOf, UNSAFE_CHARACTERS } from "../host/text-encoding";
import { textToBlock } from "./literal";

export interface TemplateStyle {
  /** The indentation of the line on which the literal starts. */
  indentation: string;
  /** One more level of it. */
  unit: string;
  lineEnding: string;
  /** The file's encoding is unknown beyond ASCII. */
  asciiOnly: boolean;
}

const SPECIAL = new RegExp(`[\`\\\\${UNSAFE_CHARACTERS}]|\\$(?=\\{)`, "gu");
const SHORT: Record<string, string> = { "`": "\\`", "\\": "\\\\", $: "\\$", "\r": "\\r", "\t": "\\t" };

function escapeOf(character: string): string {
  const hex = hexOf(character);
  return (
    SHORT[character] ??
    (hex.length <= 2 ? `\\x${hex.padStart(2, "0")}` : hex.length <= 4 ? `\\u${hex.padStart(4, "0")}` : `\\u{${hex}}`)
  );
}

function escapeLine(line: string, { asciiOnly }: TemplateStyle): string {
  const escaped = line.replace(SPECIAL, escapeOf);
  return asciiOnly ? escaped.replace(/[^\0-\x7f]/gu, escapeOf) : escaped;
}

/** The source of a template literal that stands for `text`. */
export function printTemplate(text: string, style: TemplateStyle): string {
  const { indentation, unit } = style;
  // Editors trim the blanks at the end of a line, so the last of them is escaped.
  const block = textToBlock(text)?.map((line) => escapeLine(line, style).replace(/\s$/, escapeOf));
  const raw = block
    ? ["", ...block.map((line) => line && indentation + unit + line), indentation].join("\n")
    : escapeLine(text, style);
  const { builders } = recast().types;
  const literal = builders.templateLiteral([builders.templateElement({ raw, cooked: null }, true)], []);
  return recast().print(literal, { lineTerminator: style.lineEnding, reuseWhitespace: true }).code;
}
