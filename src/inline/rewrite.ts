// Writes strings into calls. Our literals, the runners' literals and snapshot names all go through `rewriteLiterals`.

import { memoizedWeakly } from "../base/memoized";
import { Refusal } from "../base/refusal";
import { applyEdits } from "./edit";
import { type InlineCall, inlineCalls } from "./inline-calls";
import type { SourceFile } from "./source-file";

/** One kind of literal, such as ours or a runner's: how to find its calls and read its text. */
export interface LiteralForm {
  /** The calls of a file that take such a literal. */
  calls(source: SourceFile): readonly InlineCall[];
  /** The text that a call's literal stands for, or null if it has no literal. */
  textOf(call: InlineCall): string | null;
  /** Whether an assertion that produces `text` would pass against the call's literal. */
  holds(call: InlineCall, text: string): boolean;
}

export interface LiteralEdit {
  form: LiteralForm;
  call: InlineCall;
  text: string;
  /** The source code that replaces the call's slot. */
  code: string;
}

/** A form that can also write a literal. `print` throws a `Refusal` for a text that the form cannot represent. */
export interface WritableForm extends LiteralForm {
  print(source: SourceFile, call: InlineCall, text: string): string;
}

/** The edit that makes `literal` the call's literal, with a comma if it is a new last argument. */
export function literalEdit(form: LiteralForm, call: InlineCall, text: string, literal: string): LiteralEdit {
  return { form, call, text, code: call.literal === undefined && call.others > 0 ? `, ${literal}` : literal };
}

/** A file's unit of indentation: the most common increase from one line to the next, ignoring the lines of literals. */
export const indentUnit = memoizedWeakly((source: SourceFile): string => {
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
});

/** The given indentation with one more level. */
export function deeper(source: SourceFile, indentation: string): string {
  const unit = indentUnit(source);
  return indentation + (indentation.includes("\t") ? "\t" : indentation !== "" && unit === "\t" ? "  " : unit);
}

/** The file with the new literals. It is parsed again, and refused unless each of them reads back as its text. */
export function rewriteLiterals(source: SourceFile, edits: readonly LiteralEdit[]): SourceFile {
  const result = applyEdits(
    source,
    edits.map(({ call, code }) => ({ ...call.slot, text: code })),
  );
  const readsBack = ({ form, call, text }: LiteralEdit): boolean => {
    const written = form.calls(result)[call.index];
    return written?.others === call.others && form.holds(written, text);
  };
  if (result.calls.length === source.calls.length && edits.every(readsBack)) return result;
  throw new Refusal("the new literal would not read back as its text, so the file is left as it is");
}
