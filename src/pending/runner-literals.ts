// Works out what a source file becomes under the patches for Jest's and Vitest's own literals.
import { Refusal } from "../base/refusal";
import { lineEndingOf } from "../base/text-encoding";
import { applyEdits, type Edit } from "../inline/edit";
import type { InlineCall } from "../inline/inline-calls";
import { startOf } from "../inline/parse";
import { indentUnit } from "../inline/rewrite";
import { runnerCalls } from "../inline/runner-calls";
import { blockIndentation, indented, padded, printBackticks, unindented, unpadded } from "../inline/runner-literal";
import type { SourceFile } from "../inline/source-file";
import { CALL_IS_GONE, callOfPatch, LITERAL_WAS_EDITED, RIVAL_PATCH } from "./inline-patches";
import type { InlinePatch } from "./patch";

/** What a call's literal holds, in the terms of a patch's `old`. */
export const textOfLiteral = ({ text }: InlineCall): string | null =>
  text === undefined ? null : unpadded(unindented(text));

/** Whether the runner would pass the patch's new value against a literal. Vitest ignores blanks at both ends. */
export function satisfies(literal: string | undefined, patch: InlinePatch): boolean {
  if (literal === undefined) return false;
  const stored = unindented(literal);
  return patch.runner === "vitest" ? stored.trim() === patch.new.trim() : stored === padded(patch.new);
}

/** The layouts for a new literal, the best first. Vitest has one. Jest leaves it to Prettier, so the file's own is kept. */
function layouts(source: SourceFile, call: InlineCall, patch: InlinePatch, fileUnit: string): string[] {
  const outer = source.indentationAt(patch.runner === "vitest" ? call.nameStart : startOf(call.node));
  const unit = outer.includes("\t") ? "\t" : patch.runner === "vitest" ? "  " : fileUnit;
  if (patch.runner === "vitest") return [indented(patch.new.trim(), outer + unit, outer)];
  const closing = /\n([ \t]*)$/.exec(call.text ?? "")?.[1];
  const kept = closing === undefined ? [] : [indented(patch.new, blockIndentation(call.text ?? ""), closing)];
  return [...kept, indented(patch.new, outer + unit, outer), padded(patch.new)];
}

/** The file with the new literals; the same file if none changes. Each patch that cannot be applied gets a reason. */
export function rewriteRunnerLiterals(
  source: SourceFile,
  patches: readonly InlinePatch[],
  refuse: (patch: InlinePatch, reason: string) => void,
): SourceFile {
  const claims = new Map<InlineCall, InlinePatch[]>();
  for (const patch of patches) {
    const call = callOfPatch(source, patch);
    if (call === undefined) refuse(patch, CALL_IS_GONE);
    else if (!satisfies(call.text, patch) && textOfLiteral(call) !== patch.old) refuse(patch, LITERAL_WAS_EDITED);
    else claims.set(call, [...(claims.get(call) ?? []), patch]);
  }
  if (claims.size === 0) return source;
  const [fileUnit, lineEnding] = [indentUnit(source), lineEndingOf(source.text)];
  const changes: Array<{ call: InlineCall; patch: InlinePatch; edit: Edit }> = [];
  for (const [call, claimants] of claims) {
    const patch = claimants[0] as InlinePatch;
    const literal = layouts(source, call, patch, fileUnit).find((each) => satisfies(each, patch));
    if (literal === undefined || claimants.some((each) => each.new !== patch.new)) {
      const reason = literal === undefined ? "Jest would strip its indentation: use toMatchSnapshot" : RIVAL_PATCH;
      for (const each of claimants) refuse(each, reason);
    } else if (!satisfies(call.text, patch)) {
      const comma = call.literal === undefined && call.others > 0 ? ", " : "";
      const text = comma + printBackticks(literal, lineEnding, source.content.encoding === "legacy");
      changes.push({ call, patch, edit: { ...call.slot, text } });
    }
  }
  if (changes.length === 0) return source;
  const edits = changes.map(({ edit }) => edit);
  const result = applyEdits(source, edits);
  if (changes.every(({ call, patch }) => satisfies(runnerCalls(result, patch.matcher)[call.index]?.text, patch))) {
    return result;
  }
  throw new Refusal("the new literal would not read back as its text, so the file is left as it is");
}
