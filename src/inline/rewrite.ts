import { Refusal } from "../base/refusal";
import { lineEndingOf } from "../base/text-encoding";
import { applyEdits, type Edit } from "./edit";
import { type InlineCall, inlineCalls } from "./inline-calls";
import { commonIndentation } from "./literal";
import type { SourceFile } from "./source-file";
import { type Margins, printTemplate } from "./template";

/** One level of indentation in a file: the step that its lines take most often. Literals have steps of their own. */
export function indentUnit(source: SourceFile): string {
  const slots = inlineCalls(source)
    .map(({ slot }) => slot)
    .sort((a, b) => a.start - b.start);
  const votes = new Map([["  ", 0]]);
  let [previous, next] = ["", 0];
  for (const { 0: indentation, index } of source.text.matchAll(/^[ \t]*(?=[^\s*])/gm)) {
    while ((slots[next]?.end ?? Infinity) <= index) next++;
    if (index > (slots[next]?.start ?? Infinity)) continue;
    const step = indentation.startsWith(previous) ? indentation.slice(previous.length) : "";
    if (/^(\t| {2,4})$/.test(step)) votes.set(step, (votes.get(step) ?? 0) + 1);
    previous = indentation;
  }
  return [...votes].reduce((a, b) => (b[1] > a[1] ? b : a))[0];
}

/** How a literal of several lines is indented. A formatter moves its first line alone, so that line does not tell. */
function marginsOf(source: SourceFile, { literal, slot }: InlineCall): Margins | undefined {
  const [first, ...lines] = source.text.slice(slot.start, slot.end).split(/\r\n?|\n/);
  const closing = /^([ \t]*)`$/.exec(lines.pop() ?? "")?.[1];
  const inner = commonIndentation(lines);
  return literal && first?.trim() === "`" && closing !== undefined && inner !== undefined
    ? { inner, closing }
    : undefined;
}

/** The file with the given texts as the literals of their calls. Nothing outside those literals changes. */
export function rewriteLiterals(
  source: SourceFile,
  texts: ReadonlyMap<InlineCall, string>,
  { keepIndentation = true } = {},
): SourceFile {
  const fileUnit = indentUnit(source);
  const lineEnding = lineEndingOf(source.text);
  const asciiOnly = source.content.encoding === "legacy";
  const edits = [...texts].map(([call, text]): Edit => {
    const indentation = source.indentationAt(call.slot.start);
    const unit = indentation.includes("\t") ? "\t" : indentation !== "" && fileUnit === "\t" ? "  " : fileUnit;
    const comma = call.literal === undefined && call.others > 0 ? ", " : "";
    const { start, end } = call.slot;
    const margins = (keepIndentation && marginsOf(source, call)) || { inner: indentation + unit, closing: indentation };
    return { start, end, text: comma + printTemplate(text, { ...margins, lineEnding, asciiOnly }) };
  });
  const result = applyEdits(source, edits);

  const [before, after] = [inlineCalls(source), inlineCalls(result)];
  const readsBack = (call: InlineCall): boolean =>
    after[call.index]?.text === (texts.get(call) ?? call.text) && after[call.index]?.others === call.others;
  if (after.length !== before.length || !before.every(readsBack)) {
    throw new Refusal("the new literal would not read back as its text, so the file is left as it is");
  }
  return result;
}
