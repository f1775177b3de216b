// A merge conflict can start in one literal and end in another. The file then still parses, but the code between the
// literals is there once for each side.

import { type Hunk, hunksIn, isMarkerLine } from "../base/merge-conflict";
import { Refusal } from "../base/refusal";
import { applyEdits, type Edit } from "./edit";
import type { InlineCall } from "./inline-calls";
import { type LiteralEdit, rewriteLiterals } from "./rewrite";
import { Skeleton } from "./skeleton";
import type { SourceFile } from "./source-file";

/** The edits to the literals that hold a hunk's markers, in order. Undefined for a marker that no edit replaces. */
function editsAtMarkers(source: SourceFile, hunk: Hunk, edits: readonly LiteralEdit[]): Array<LiteralEdit | undefined> {
  const lines = [...source.text.slice(hunk.start, hunk.end).matchAll(/^.+/gm)].filter(([line]) => isMarkerLine(line));
  const offsets = lines.map(({ index }) => hunk.start + index);
  return offsets.map((offset) => edits.find(({ call: { slot } }) => slot.start < offset && offset < slot.end));
}

/** `rewriteLiterals`, which also removes the repeated code of each such conflict whose markers the edits replace. */
export function rewriteAndUntangle(source: SourceFile, edits: readonly LiteralEdit[]): SourceFile {
  const result = rewriteLiterals(source, edits);
  const endOf = ({ form, call }: LiteralEdit): number => (form.calls(result)[call.index] as InlineCall).slot.end;
  const removals = hunksIn(source.text).flatMap((hunk): Edit[] => {
    const holders = editsAtMarkers(source, hunk, edits);
    if (new Set(holders).size === 1) return [];
    const conflict = `it has a merge conflict from line ${source.lineAt(hunk.start)} that reaches beyond one literal`;
    if (holders.includes(undefined)) {
      throw new Refusal(`${conflict}: accept the patches of all its literals at once, or resolve it by hand`);
    }
    const all = holders as LiteralEdit[];
    const [oursStart, oursEnd, theirsStart, theirsEnd] = [0, 1, -2, -1].map((index) => all.at(index) as LiteralEdit);
    const skeleton = new Skeleton(source);
    const between = (from?: LiteralEdit, to?: LiteralEdit): string =>
      skeleton.hashOf(from?.call.slot.end as number, to?.call.slot.end as number);
    if (between(oursStart, oursEnd) !== between(theirsStart, theirsEnd)) {
      throw new Refusal(`${conflict}, and its sides differ in code too: resolve it by hand`);
    }
    return [{ start: endOf(oursEnd as LiteralEdit), end: endOf(theirsEnd as LiteralEdit), text: "" }];
  });
  return removals.length === 0 ? result : applyEdits(result, removals);
}
