// Works out what a source file becomes under its patches.

import { hash } from "../base/hash";
import { memoizedWeakly } from "../base/memoized";
import { anchorsOf } from "../inline/anchor";
import { type InlineCall, inlineCalls, takesLiteral } from "../inline/inline-calls";
import { runnerCalls } from "../inline/runner-calls";
import type { SourceFile } from "../inline/source-file";
import type { InlinePatch } from "./patch";

/** The `base` of a patch that is made for this file. */
export const sourceBase = memoizedWeakly((source: SourceFile): string => hash(source.text));

/** The `line` and `column` of a call's patch. */
export function placeOfCall(source: SourceFile, { nameStart }: InlineCall): { line: number; column: number } {
  const line = source.lineAt(nameStart);
  return { line, column: nameStart - source.lineStart(line) + 1 };
}

/** The call that a patch was made for, or nothing if there is any doubt. Only an edited file has to be searched. */
export function callOfPatch(source: SourceFile, patch: InlinePatch): InlineCall | undefined {
  const calls = patch.matcher === undefined ? inlineCalls(source) : runnerCalls(source, patch.matcher);
  const call = patch.base === sourceBase(source) ? calls[patch.anchor.index] : undefined;
  const place = call && placeOfCall(source, call);
  if (place?.line === patch.line && place.column === patch.column) return call;
  return anchorsOf(source, calls).find(patch.anchor);
}

export const CALL_IS_GONE =
  "its call was changed or removed since the run, or cannot be told from another: reject the patch and run the tests again";
export const LITERAL_WAS_EDITED = "its literal was edited since the run: run the tests again";
export const RIVAL_PATCH = "another patch gives its call a different value: reject one of them";

export interface Placement {
  /** The new text of each literal that changes. */
  texts: Map<InlineCall, string>;
  refusals: Map<InlinePatch, string>;
}

export function placePatches(source: SourceFile, patches: readonly InlinePatch[]): Placement {
  const { texts, refusals }: Placement = { texts: new Map(), refusals: new Map() };
  const claims = new Map<InlineCall, InlinePatch[]>();
  for (const patch of patches) {
    const call = callOfPatch(source, patch);
    if (call === undefined || !takesLiteral(call)) {
      refusals.set(patch, CALL_IS_GONE);
    } else if (call.text !== patch.new && (call.text ?? null) !== patch.old) {
      refusals.set(patch, LITERAL_WAS_EDITED);
    } else if (!claims.get(call)?.push(patch)) claims.set(call, [patch]);
  }
  for (const [call, claimants] of claims) {
    const text = claimants[0]?.new as string;
    if (claimants.some((patch) => patch.new !== text)) {
      for (const patch of claimants) refusals.set(patch, RIVAL_PATCH);
    } else if (call.text !== text) texts.set(call, text);
  }
  return { texts, refusals };
}
