// The literals in a version of a source file: this library's and the runners'.

import type { Node } from "@babel/types";
import { memoizedWeakly } from "../../base/memoized";
import { decodeText, withLineFeeds } from "../../base/text-encoding";
import { type InlineCall, inlineCalls } from "../../inline/inline-calls";
import { literalToText } from "../../inline/literal";
import { endOf, startOf } from "../../inline/parse";
import { runnerCalls } from "../../inline/runner-calls";
import { unindented, unpadded } from "../../inline/runner-literal";
import { INLINE_FUNCTIONS, SourceFile } from "../../inline/source-file";
import { testsAround } from "../../inline/tests-around";
import type { FileVersion, Literal } from "./snapshot";

/** The one inline matcher whose name does not end in `InlineSnapshot`. */
const ARIA_MATCHER = "toMatchAriaSnapshot";

export const SCRIPT_FILE = /\.[cm]?[jt]sx?$/;
const FILE_WITH_SCRIPTS = /\.(vue|svelte|astro)$/;

export const mayHoldLiterals = (file: string): boolean => SCRIPT_FILE.test(file) || FILE_WITH_SCRIPTS.test(file);

/** Most source files have no literal, and need not be parsed. */
export const mentionsLiterals = ({ bytes }: FileVersion): boolean =>
  bytes.includes("nlineSnapshot") ||
  bytes.includes(ARIA_MATCHER) ||
  (bytes.subarray(0, 4).includes(0) && decodeText(bytes).text.includes("nlineSnapshot"));

export const parseVersion = ({ file, bytes }: FileVersion): SourceFile =>
  new SourceFile(file, decodeText(bytes), { withTokens: false });

export interface LiteralCall {
  call: InlineCall;
  /** The argument that holds the snapshot, and what it says. */
  written?: { node: Node; text: string };
}

function toLiteralCall(source: SourceFile, call: InlineCall): LiteralCall {
  const { literal, text, name = "", node } = call;
  const ownArguments = INLINE_FUNCTIONS.get(name);
  if (literal && text !== undefined) {
    return { call, written: { node: literal, text: ownArguments === undefined ? unpadded(unindented(text)) : text } };
  }
  // A template with `${…}` or a tag has no value until it runs, so its code is shown.
  const template = node.arguments.slice(ownArguments).find(({ type }) => type.includes("Template"));
  if (template === undefined) return { call };
  const code = withLineFeeds(source.text.slice(startOf(template), endOf(template)));
  return { call, written: { node: template, text: literalToText(code.replace(/^`(.*)`$/s, "$1")) } };
}

/** In the order of the source. */
export const literalCalls = memoizedWeakly((source: SourceFile): LiteralCall[] =>
  [...inlineCalls(source), ...runnerCalls(source), ...runnerCalls(source, ARIA_MATCHER)]
    .sort((a, b) => a.nameStart - b.nameStart)
    .map((call) => toLiteralCall(source, call)),
);

/** The value comes first in a function such as `assertInlineSnapshot(value)`, and otherwise before the matcher. */
function checkedCode({ text }: SourceFile, { name = "", node, nameStart }: InlineCall): string {
  const value = INLINE_FUNCTIONS.get(name) === 1 ? node.arguments[0] : undefined;
  const code = value ? text.slice(startOf(value), endOf(value)) : text.slice(startOf(node), nameStart);
  // A formatter changes blanks, quotes and trailing commas.
  return code.replace(/[\s,'"]/g, "");
}

export function literalsIn(version: FileVersion, source = parseVersion(version)): Literal[] {
  const counts = new Map<string, number>();
  return literalCalls(source).map(({ call, written }, index): Literal => {
    const titles = testsAround(call).map(({ title }) => title);
    const [test, subject, line] = [titles.join(" > "), checkedCode(source, call), source.lineAt(call.nameStart)];
    const nth = counts.get(test) ?? 0;
    counts.set(test, nth + 1);
    return {
      kind: "literal",
      version,
      file: version.file,
      name: `${test} ${subject}`,
      text: written?.text ?? "",
      isWritten: written !== undefined,
      format: "text",
      test,
      subject,
      index,
      nth,
      line,
      column: call.nameStart - source.lineStart(line) + 1,
    };
  });
}
