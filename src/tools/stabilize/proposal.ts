// What `tb stabilize` proposes, as data that can be both run and printed as source.
import { hexOf } from "../../base/text-encoding";
import { namesUsedBy, type Use } from "../../inline/imports";
import { type CodeStyle, printString } from "../../inline/style";
import { redact } from "../../redact/redact";
import type { Replacement as RedactValue } from "../../redact/rules";
import { scrub } from "../../redact/scrub";
import type { Scrubber } from "../../redact/scrubber";
import type { KindMatcher } from "./kind-matchers";
import type { ReadyMade } from "./ready-made";

export interface Rewrite {
  kind: "replace";
  pattern: RegExp;
  replacement: string;
}

/** The replacements that can be proposed. Each fails on a value of an unexpected type, or leaves that value visible. */
export type ProposedReplacement =
  | { kind: "matcher" | "numbered" | "keys"; demands: KindMatcher }
  | { kind: "omitted"; demands: KindMatcher | undefined }
  | { kind: "scrubbed"; by: ReadyMade }
  | { kind: "rewritten"; rewrites: Rewrite[] }
  | { kind: "className" | "sorted" | "rounded" };

export type ProposedScrubber = { kind: ReadyMade; numbered: boolean } | Rewrite;

export interface Proposal {
  rules: Array<{ selector: string; replacement: ProposedReplacement }>;
  scrubs: ProposedScrubber[];
}

/** All numbered values share this label, so that references between records stay checked. */
const LABEL = "id";
export const ROUNDED_DIGITS = 6;

export function toRedaction(replacement: ProposedReplacement): RedactValue {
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

export function scrubberOf(each: ProposedScrubber): Scrubber {
  return each.kind === "replace"
    ? scrub.replace(each.pattern, each.replacement)
    : scrub[each.kind]({ numbered: each.numbered });
}

/** A file's code style, and the local names of the package's exports in it. */
export interface FileConventions {
  style: CodeStyle;
  use: Use;
}

const USUAL: FileConventions = {
  style: { quote: '"', semicolon: ";", lineEnding: "\n", padding: " ", asciiOnly: false },
  use: (name) => name,
};

function printRewrite({ pattern, replacement }: Rewrite, style: CodeStyle, flag = ""): string {
  const isRaw = (unit: string): boolean => !style.asciiOnly && /\p{L}/u.test(unit);
  const source = String(pattern).replace(/[^ -~]/g, (unit) => (isRaw(unit) ? unit : `\\u${hexOf(unit, 4)}`));
  return `.replace(${source}${flag}, ${printString(replacement, style)})`;
}

export function printReplacement(replacement: ProposedReplacement, { style, use } = USUAL): string {
  const rule = (name: string, ...parts: unknown[]): string => `${use("redact")}.${name}(${parts.join(", ")})`;
  const numbered = (demands: KindMatcher): string => rule("numbered", printString(LABEL, style), demands.print(use));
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

function printScrub(each: ProposedScrubber, { style, use }: FileConventions): string {
  if (each.kind === "replace") return use("scrub") + printRewrite(each, style);
  return `${use("scrub")}.${each.kind}(${each.numbered ? `{${style.padding}numbered: true${style.padding}}` : ""})`;
}

/** The source code of the entries to add to the `redact` and `scrub` options. */
export function optionEntries({ rules, scrubs }: Proposal, dialect = USUAL): Record<"redact" | "scrub", string[]> {
  return {
    redact: rules.map(
      ({ selector, replacement }) =>
        `${printString(selector, dialect.style)}: ${printReplacement(replacement, dialect)}`,
    ),
    scrub: scrubs.map((each) => printScrub(each, dialect)),
  };
}

export const importsFor = (proposal: Proposal): Set<string> =>
  namesUsedBy((use) => optionEntries(proposal, { ...USUAL, use }));
