// What `tb stabilize` proposes, as data that can be both run and printed as source.
import { hexOf } from "../../base/text-encoding";
import { type CodeStyle, printString } from "../../inline/style";
import { redact } from "../../redact/redact";
import type { Replacement as RedactValue } from "../../redact/rules";
import { scrub } from "../../redact/scrub";
import type { Scrubber } from "../../redact/scrubber";

export interface Rewrite {
  kind: "replace";
  pattern: RegExp;
  replacement: string;
}

export type Replacement =
  | { kind: "constant"; text: string }
  | { kind: "rewritten"; rewrites: Rewrite[] }
  | { kind: "numbered" | "keys" | "sorted" | "omitted" | "rounded" };

export type Scrub = { kind: "uuids" | "timestamps"; numbered: boolean } | Rewrite;

export interface Proposal {
  rules: Array<{ selector: string; replacement: Replacement }>;
  scrubs: Scrub[];
}

/** The one label of everything that is numbered, so that references between records stay checked. */
const LABEL = "id";
export const ROUNDED_DIGITS = 6;

export function toRedaction(replacement: Replacement): RedactValue {
  if (replacement.kind === "constant") return replacement.text;
  if (replacement.kind === "rewritten")
    return (text: string) => replacement.rewrites.reduce((result, each) => scrubberOf(each)(result), text);
  if (replacement.kind === "numbered") return redact.numbered(LABEL);
  if (replacement.kind === "keys") return redact.keys(redact.numbered(LABEL));
  return replacement.kind === "rounded" ? redact.rounded(ROUNDED_DIGITS) : redact[replacement.kind]();
}

export function scrubberOf(each: Scrub): Scrubber {
  return each.kind === "replace"
    ? scrub.replace(each.pattern, each.replacement)
    : scrub[each.kind]({ numbered: each.numbered });
}

/** How a file writes code, and what it calls the two imports. */
export interface Dialect {
  style: CodeStyle;
  local: Record<"redact" | "scrub", string>;
}

const USUAL: Dialect = {
  style: { quote: '"', semicolon: ";", lineEnding: "\n", padding: " ", asciiOnly: false },
  local: { redact: "redact", scrub: "scrub" },
};

function printRewrite({ pattern, replacement }: Rewrite, style: CodeStyle, flag = ""): string {
  const isRaw = (unit: string): boolean => !style.asciiOnly && /\p{L}/u.test(unit);
  const source = String(pattern).replace(/[^ -~]/g, (unit) => (isRaw(unit) ? unit : `\\u${hexOf(unit, 4)}`));
  return `.replace(${source}${flag}, ${printString(replacement, style)})`;
}

export function printReplacement(replacement: Replacement, { style, local } = USUAL): string {
  if (replacement.kind === "constant") return printString(replacement.text, style);
  if (replacement.kind === "rewritten")
    return `(text) => text${replacement.rewrites.map((each) => printRewrite(each, style, "g")).join("")}`;
  const numbered = `${local.redact}.numbered(${printString(LABEL, style)})`;
  if (replacement.kind === "numbered") return numbered;
  return `${local.redact}.${replacement.kind}(${replacement.kind === "keys" ? numbered : replacement.kind === "rounded" ? ROUNDED_DIGITS : ""})`;
}

export function printScrub(each: Scrub, { style, local } = USUAL): string {
  if (each.kind !== "replace") {
    return `${local.scrub}.${each.kind}(${each.numbered ? `{${style.padding}numbered: true${style.padding}}` : ""})`;
  }
  return local.scrub + printRewrite(each, style);
}

/** The source of each entry that the two options gain. */
export function entriesOf({ rules, scrubs }: Proposal, dialect = USUAL): Record<"redact" | "scrub", string[]> {
  return {
    redact: rules.map(
      ({ selector, replacement }) =>
        `${printString(selector, dialect.style)}: ${printReplacement(replacement, dialect)}`,
    ),
    scrub: scrubs.map((each) => printScrub(each, dialect)),
  };
}

export function importsFor({ rules, scrubs }: Proposal): Array<"redact" | "scrub"> {
  return [
    ...(rules.some(({ replacement }) => replacement.kind !== "constant" && replacement.kind !== "rewritten")
      ? (["redact"] as const)
      : []),
    ...(scrubs.length > 0 ? (["scrub"] as const) : []),
  ];
}
