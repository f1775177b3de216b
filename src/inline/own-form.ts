import { isMarkerLine } from "../base/merge-conflict";
import { type InlineCall, inlineCalls } from "./inline-calls";
import { commonIndentation } from "./literal";
import { deeper, type WritableForm } from "./rewrite";
import type { SourceFile } from "./source-file";
import { type Margins, printTemplate } from "./template";

/** How a call's literal is indented now, if it is a block. Merge-conflict markers stand at column 0 and do not count. */
export function marginsOf(source: SourceFile, { slot }: InlineCall): Margins | undefined {
  const [first, ...lines] = source.text.slice(slot.start, slot.end).split(/\r\n?|\n/);
  const closing = /^([ \t]*)`$/.exec(lines.pop() ?? "")?.[1];
  const inner = commonIndentation(lines.filter((line) => !isMarkerLine(line)));
  return first?.trim() === "`" && closing !== undefined && inner !== undefined ? { inner, closing } : undefined;
}

/** The margins that fit the line on which a call's literal starts. */
export function fittingMargins(source: SourceFile, { slot }: InlineCall): Margins {
  const closing = source.indentationAt(slot.start);
  return { inner: deeper(source, closing), closing };
}

export function printOwnLiteral(source: SourceFile, text: string, margins: Margins): string {
  return printTemplate(text, { ...margins, lineEnding: source.lineEnding, asciiOnly: source.isAsciiOnly });
}

/** The literals of this library. A block keeps the indentation that it has, which a formatter may have chosen. */
export const OWN_FORM: WritableForm = {
  calls: inlineCalls,
  textOf: ({ text }) => text ?? null,
  holds: (call, text) => call.text === text,
  print: (source, call, text) => printOwnLiteral(source, text, marginsOf(source, call) ?? fittingMargins(source, call)),
};
