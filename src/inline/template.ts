import { hexOf, UNSAFE_CHARACTERS } from "../base/text-encoding";
import { recast } from "../host/libraries";
import { textToBlock } from "./literal";

/** The indentation of a block's lines, and of its closing backtick. */
export interface Margins {
  inner: string;
  closing: string;
}

export interface TemplateStyle extends Margins {
  lineEnding: string;
  /** The file's encoding is unknown beyond ASCII. */
  asciiOnly: boolean;
}

// Runners and bundlers search a file's text for these comments, and would obey or cut out one that a literal holds.
const DIRECTIVE = "(?<=[#@][ \\t]{0,9}sourceMappingURL)=|@(?=(?:vitest|jest)-environment|module-tag\\s)";
// Linters refuse these blanks in source, since they look like the usual one.
const ODD_BLANKS = "\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000";
const SPECIAL = new RegExp(`[\`\\\\${UNSAFE_CHARACTERS}${ODD_BLANKS}]|\\$(?=\\{)|${DIRECTIVE}`, "gu");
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

/**
 * A temporary marker for the start of each line; a NUL in the text itself is escaped. recast turns leading tabs into
 * spaces, so we give it a single line and put the line breaks back afterwards.
 */
const GUARD = "\0";

/** The source of a template literal that stands for `text`. */
export function printTemplate(text: string, style: TemplateStyle): string {
  const { inner, closing } = style;
  // Editors trim the blanks at the end of a line, so the last of them is escaped.
  const block = textToBlock(text)?.map((line) => escapeLine(line, style).replace(/\s$/, escapeOf));
  const lines = block ? ["", ...block.map((line) => line && inner + line), closing] : [escapeLine(text, style)];
  const raw = GUARD + lines.join(GUARD);
  // Built by hand, because recast's builders validate each field, which takes as long as the printing.
  const quasi = { type: "TemplateElement", value: { raw, cooked: null }, tail: true };
  const literal = { type: "TemplateLiteral", quasis: [quasi], expressions: [] };
  return recast().prettyPrint(literal).code.replace(GUARD, "").replaceAll(GUARD, style.lineEnding);
}
