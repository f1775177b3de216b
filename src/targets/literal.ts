// The target for one of this library's literals. A runner's literal uses the same code with another `LiteralForm`.

import { hash } from "../base/hash";
import { memoizedWeakly } from "../base/memoized";
import { isMarkerLine, mergeNotes } from "../base/merge-conflict";
import { Refusal } from "../base/refusal";
import { path } from "../host/builtins";
import { portablePath } from "../host/paths";
import { anchorsOf } from "../inline/anchor";
import { type InlineCall, takesLiteral } from "../inline/inline-calls";
import { commonIndentation } from "../inline/literal";
import { OWN_FORM } from "../inline/own-form";
import { positionOfCall } from "../inline/position";
import { type LiteralForm, literalEdit, type WritableForm } from "../inline/rewrite";
import type { SourceFile } from "../inline/source-file";
import { patchId } from "../pending/folder";
import type { LiteralFields } from "../pending/patch";
import { sourceWrite } from "./source-writes";
import type { Target } from "./target";

/** The `base` of a patch for a literal in this file. */
export const sourceBase = memoizedWeakly((source: SourceFile): string => hash(source.text));

/** The fields by which a patch finds its call again. */
export function literalFields(
  root: string,
  source: SourceFile,
  call: InlineCall,
  form: LiteralForm,
): Pick<LiteralFields, "id" | "name" | "source" | "target" | "line" | "column" | "anchor" | "base"> {
  const anchor = anchorsOf(source, form.calls(source)).anchorOf(call);
  const file = portablePath(root, source.file);
  const id = patchId(root, file, anchor.call, anchor.scope, anchor.nth);
  return {
    id,
    name: null,
    source: file,
    target: file,
    ...positionOfCall(source, call),
    anchor,
    base: sourceBase(source),
  };
}

/** Returns the call of a patch, or undefined if there is any doubt. Only an edited file has to be searched. */
function callOf(patch: LiteralFields, source: SourceFile, form: LiteralForm): InlineCall | undefined {
  const calls = form.calls(source);
  const call = patch.base === sourceBase(source) ? calls[patch.anchor.index] : undefined;
  const position = call && positionOfCall(source, call);
  const isInPlace = position?.line === patch.line && position.column === patch.column;
  return isInPlace ? call : anchorsOf(source, calls).find(patch.anchor);
}

/**
 * A patch's call, or else the call that replaced it. A patch whose call was rewritten is retired with that successor.
 */
export const callOrSuccessor = (patch: LiteralFields, source: SourceFile): InlineCall | undefined =>
  callOf(patch, source, OWN_FORM) ?? anchorsOf(source).successorOf(patch.anchor);

/** Unindents a block that has merge-conflict markers, which git writes at column 0. */
function withoutIndentation(block: string): string {
  const lines = block.replace(/^\n|\n[ \t]*$/g, "").split("\n");
  const indentation = commonIndentation(lines.filter((line) => !isMarkerLine(line))) ?? "";
  return lines.map((line) => (isMarkerLine(line) ? line : line.slice(indentation.length))).join("\n");
}

/** `canEdit` tells whether a call's arguments leave room for a literal. */
export function targetInForm(
  patch: LiteralFields,
  root: string,
  form: WritableForm,
  canEdit: (call: InlineCall) => boolean,
): Target {
  const { old, test } = patch;
  const findCall = (source: SourceFile): InlineCall | undefined => callOf(patch, source, form);
  const write = sourceWrite(path.resolve(root, patch.source), patch.new, (source) => {
    const call = findCall(source);
    if (call === undefined || !canEdit(call)) {
      throw new Refusal(
        "its call was changed or removed since the run, or cannot be told from another: reject the patch and run the tests again",
      );
    }
    if (form.holds(call, patch.new)) return { call, edit: undefined };
    if (form.textOf(call) !== old) throw new Refusal("its literal was edited since the run: run the tests again");
    return { call, edit: literalEdit(form, call, patch.new, form.print(source, call, patch.new)) };
  });
  return {
    storage: "literal",
    writes: [write],
    findCall,
    isGoneFrom: (source) => findCall(source) === undefined,
    flaw: patch.target === patch.source ? undefined : `its literal is in ${patch.source}, but it names ${patch.target}`,
    test,
    shownOld: mergeNotes(old, patch.new).length > 0 ? withoutIndentation(old as string) : undefined,
  };
}

export const literalTarget = (patch: LiteralFields, root: string): Target =>
  targetInForm(patch, root, OWN_FORM, takesLiteral);
