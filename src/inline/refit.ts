// Re-indents multi-line literals after a formatter has run, which moves only the first line of a template literal.

import { Refusal } from "../base/refusal";
import type { InlineCall } from "./inline-calls";
import { fittingMargins, marginsOf, OWN_FORM, printOwnLiteral } from "./own-form";
import { type LiteralForm, literalEdit, rewriteLiterals } from "./rewrite";
import { runnerForm } from "./runner-form";
import { indentLiteral, printBackticks, unindented } from "./runner-literal";
import type { SourceFile } from "./source-file";

/** The strictest layout, so a literal that keeps its meaning in it does so for every runner. */
const RUNNER_FORM = runnerForm(undefined, { compare: "exact", indent: "file" });

/** Re-indents the literals that the formatter moved. Throws a `Refusal` if formatting changed any literal's text. */
export function refitted(old: SourceFile, source: SourceFile): SourceFile {
  const textsIn = (each: SourceFile): string =>
    JSON.stringify([OWN_FORM, RUNNER_FORM].map((form) => form.calls(each).map(form.textOf)));
  if (textsIn(old) !== textsIn(source) || (old.calls.length > 0 && source.calls.length === 0)) {
    throw new Refusal("it changed or removed a snapshot");
  }
  const moved = (form: LiteralForm): InlineCall[] =>
    form.calls(source).filter((call) => {
      const { slot } = form.calls(old)[call.index] as InlineCall;
      return marginsOf(source, call) && source.indentationAt(call.slot.start) !== old.indentationAt(slot.start);
    });
  const ours = moved(OWN_FORM).map((call) => {
    const text = call.text as string;
    return literalEdit(OWN_FORM, call, text, printOwnLiteral(source, text, fittingMargins(source, call)));
  });
  const runners = moved(RUNNER_FORM).flatMap((call) => {
    const [text, { inner, closing }] = [RUNNER_FORM.textOf(call) as string, fittingMargins(source, call)];
    const literal = indentLiteral(text, inner, closing);
    if (unindented(literal) !== unindented(call.text as string)) return [];
    return literalEdit(RUNNER_FORM, call, text, printBackticks(literal, source.lineEnding, source.isAsciiOnly));
  });
  return rewriteLiterals(source, [...ours, ...runners]);
}
