// What `tb stabilize` proposes, as data that can be both run and printed as source.
import { hexOf } from "../../base/text-encoding";
import { namesUsedBy, type Use } from "../../inline/imports";
import { type CodeStyle, printString } from "../../inline/style";
import { redact } from "../../redact/redact";
import type { Replacement as RedactValue } from "../../redact/rules";
import { scrub } from "../../redact/scrub";
import type { Scrubber } from "../../redact/scrubber";
import type { Kind } from "./kinds";
import type { ReadyMade } from "./ready-made";

export interface Rewrite {
  kind: "replace";
  pattern: RegExp;
  replacement: string;
}

/** Each one fails on a value of another kind than those that were seen, or leaves that value visible. */
export type Replacement =
  | { kind: "matcher" | "numbered" | "keys"; demands: Kind }
  | { kind: "omitted"; demands: Kind | undefined }
  | { kind: "scrubbed"; by: ReadyMade }
  | { kind: "rewritten"; rewrites: Rewrite[] }
  | { kind: "className" | "sorted" | "rounded" };

export type Scrub = { kind: ReadyMade; numbered: boolean } | Rewrite;

export interface Proposal {
  rules: Array<{ selector: string; replacement: Replacement }>;
  scrubs: Scrub[];
}

/** The one label of everything that is numbered, so that references between records stay checked. */
const LABEL = "id";
export const ROUNDED_DIGITS = 6;

export function toRedaction(replacement: Replacement): RedactValue {
  switch (replacement.kind) {
    case "matcher":
      return replacement.demands.matcher;
    case "numbered":
      return redact.numbered(LABEL, replacement.demands.matcher);
    case "keys":
      return redact.keys(redact.numbered(LABEL, replacement.demands.matcher));
    case "omitted":
      return redact.omitted(replacement.demands?.matcher);
    case "scrubbed":
      return scrub[replacement.by]();
    case "rewritten":
      return (text: string) => replacement.rewrites.reduce((result, each) => scrubberOf(each)(result), text);
    case "className":
      return (value: object | undefined) => `[${value?.constructor.name}]`;
    case "sorted":
      return redact.sorted();
    case "rounded":
      return redact.rounded(ROUNDED_DIGITS);
  }
}

export function scrubberOf(each: Scrub): Scrubber {
  return each.kind === "replace"
    ? scrub.replace(each.pattern, each.replacement)
    : scrub[each.kind]({ numbered: each.numbered });
}

/** How a file writes code, and what it calls the names of the package. */
export interface Dialect {
  style: CodeStyle;
  use: Use;
}

const USUAL: Dialect = {
  style: { quote: '"', semicolon: ";", lineEnding: "\n", padding: " ", asciiOnly: false },
  use: (name) => name,
};

function printRewrite({ pattern, replacement }: Rewrite, style: CodeStyle, flag = ""): string {
  const isRaw = (unit: string): boolean => !style.asciiOnly && /\p{L}/u.test(unit);
  const source = String(pattern).replace(/[^ -~]/g, (unit) => (isRaw(unit) ? unit : `\\u${hexOf(unit, 4)}`));
  return `.replace(${source}${flag}, ${printString(replacement, style)})`;
}

export function printReplacement(replacement: Replacement, { style, use } = USUAL): string {
  const rule = (name: string, ...parts: unknown[]): string => `${use("redact")}.${name}(${parts.join(", ")})`;
  const numbered = (demands: Kind): string => rule("numbered", printString(LABEL, style), demands.print(use));
  switch (replacement.kind) {
    case "matcher":
      return replacement.demands.print(use);
    case "numbered":
      return numbered(replacement.demands);
    case "keys":
      return rule("keys", numbered(replacement.demands));
    case "omitted":
      return rule("omitted", replacement.demands?.print(use));
    case "scrubbed":
      return `${use("scrub")}.${replacement.by}()`;
    case "rewritten":
      return `(text) => text${replacement.rewrites.map((each) => printRewrite(each, style, "g")).join("")}`;
    case "className":
      return `(value) => \`[\${value?.constructor.name}]\``;
    case "sorted":
      return rule("sorted");
    case "rounded":
      return rule("rounded", ROUNDED_DIGITS);
  }
}

function printScrub(each: Scrub, { style, use }: Dialect): string {
  if (each.kind === "replace") return use("scrub") + printRewrite(each, style);
  return `${use("scrub")}.${each.kind}(${each.numbered ? `{${style.padding}numbered: true${style.padding}}` : ""})`;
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

export const importsFor = (proposal: Proposal): Set<string> =>
  namesUsedBy((use) => entriesOf(proposal, { ...USUAL, use }));
