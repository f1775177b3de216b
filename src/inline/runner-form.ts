// The literals of a runner's own matcher, in the layout that the runner describes.

import { Refusal } from "../base/refusal";
import { literalToText } from "./literal";
import { marginsOf } from "./own-form";
import { startOf } from "./parse";
import { deeper, type WritableForm } from "./rewrite";
import { runnerCalls } from "./runner-calls";
import { indentLiteral, padded, printBackticks, unindented, unpadded } from "./runner-literal";

export const COMPARISONS = ["exact", "trimmed", "dedented"] as const;
export const INDENTS = ["file", "two-spaces"] as const;

/** How a runner compares and indents its literals. It is plain data, and is stored in each patch. */
export interface LiteralLayout {
  /**
   * `exact` removes the indentation of the first line from a block, and compares the rest exactly. `trimmed` also
   * ignores blanks at both ends. `dedented` removes the common indentation, and even one line is written as a block.
   */
  compare: (typeof COMPARISONS)[number];
  /** `file` keeps a block's indentation, or follows the file's. `two-spaces` is one level below the matcher's line. */
  indent: (typeof INDENTS)[number];
}

function readAs({ compare }: LiteralLayout, literal: string): string {
  return compare === "dedented" ? literalToText(literal) : unpadded(unindented(literal));
}

/** Playwright's matcher takes a call with no literal for a file snapshot, so there an empty literal asks for a new one. */
const isPlaceholder = ({ compare }: LiteralLayout, literal: string): boolean =>
  compare === "dedented" && literal.trim() === "";

function passes(layout: LiteralLayout, literal: string, text: string): boolean {
  if (layout.compare === "exact") return unindented(literal) === padded(text);
  return readAs(layout, literal).trim() === text.trim();
}

export function runnerForm(matcher: string | undefined, layout: LiteralLayout): WritableForm {
  return {
    calls: (source) => runnerCalls(source, matcher),
    textOf: ({ text }) => (text === undefined || isPlaceholder(layout, text) ? null : readAs(layout, text)),
    holds: (call, text) => call.text !== undefined && passes(layout, call.text, text),
    print(source, call, text) {
      const followsFile = layout.indent === "file";
      const outer = source.indentationAt(followsFile ? startOf(call.node) : call.nameStart);
      const fresh = followsFile || outer.includes("\t") ? deeper(source, outer) : `${outer}  `;
      const { inner, closing } = (followsFile && marginsOf(source, call)) || { inner: fresh, closing: outer };
      const body = layout.compare === "exact" ? text : text.trim();
      // Indenting would change a text whose own first line is indented, so that one may have to stay at column 0.
      const candidates = [indentLiteral(body, inner, closing, layout.compare === "dedented"), padded(body)];
      const literal = candidates.find((each) => passes(layout, each, text));
      if (literal === undefined) throw new Refusal("the runner would strip its indentation: use toMatchSnapshot");
      return printBackticks(literal, source.lineEnding, source.isAsciiOnly);
    },
  };
}
