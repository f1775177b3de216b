import { Refusal } from "../host/refusal";
import { lineEndingOf } from "../host/text-encoding";
import { applyEdits, type Edit } from "./edit";
import { type InlineCall, inlineCalls } from "./inline-calls";
import type { SourceFile } from "./source-file";
import { printTemplate } from "./template";

/** One level of indentation in a file: a tab, four spaces where every level has them, or two. */
function indentUnit(text: string): string {
  const indents = text.match(/^(?:\t| {2,})(?=\t*[^\s*])/gm) ?? [];
  const tabs = indents.filter((indent) => indent === "\t").length;
  if (tabs * 2 > indents.length) return "\t";
  const spaces = indents.filter((indent) => indent !== "\t");
  return spaces.length > 0 && spaces.every((indent) => indent.length % 4 === 0) ? "    " : "  ";
}

/** The file with the given texts as the literals of their calls. Nothing outside those literals changes. */
export function rewriteLiterals(source: SourceFile, texts: ReadonlyMap<InlineCall, string>): SourceFile {
  const fileUnit = indentUnit(source.text);
  const lineEnding = lineEndingOf(source.text);
  const asciiOnly = source.content.encoding === "legacy";
  const edits = [...texts].map(([call, text]): Edit => {
    const indentation = source.indentationAt(call.slot.start);
    const unit = indentation.includes("\t") ? "\t" : indentation !== "" && fileUnit === "\t" ? "  " : fileUnit;
    const comma = call.literal === undefined && call.others > 0 ? ", " : "";
    return { ...call.slot, text: comma + printTemplate(text, { indentation, unit, lineEnding, asciiOnly }) };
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
