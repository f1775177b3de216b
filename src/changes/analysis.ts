// What grouping needs to know of one change: its kind, its edits and its changed lines.

import { memoizedWeakly } from "../base/memoized";
import { type Change, contentKey, fingerprintOf, keepsContent } from "./change";
import { type EditSet, exactEdit, onlyEdit, shortKey } from "./edit";
import { editsBetween } from "./edits";
import { mergeSidesOf } from "./merge-sides";
import { pixelChangeOf } from "./pictures";

/** `renamed` and `shifted` keep their text. A renamed snapshot whose text changes too counts as `edited`. */
export type ChangeKind = "edited" | "new" | "deleted" | "renamed" | "shifted" | "conflict";

export interface Analysis extends EditSet {
  kind: ChangeKind;
  /** Changes are decided together only if this is equal, whatever edits have been approved. */
  context: string;
}

const NO_EDITS: EditSet = { edits: new Map(), phrases: new Map(), lines: [] };

/** A runner numbers the snapshots of a test, so a new assertion renumbers those after it. */
function isShift({ from, file, name }: Change): boolean {
  const stem = (each: string | null | undefined): string | undefined => /^(.*\s)\d+$/s.exec(each ?? "")?.[1];
  return from?.file === file && stem(name) !== undefined && stem(name) === stem(from.name);
}

export function changeKindOf(change: Change): ChangeKind {
  const { status } = change;
  if (status === "changed" || (status === "renamed" && !keepsContent(change))) return "edited";
  return status === "renamed" && isShift(change) ? "shifted" : status;
}

/** For the kinds of change that have no edits: what must be equal for two changes to share a decision. */
function decisionIdentity(change: Change, kind: ChangeKind): string | null {
  if (kind === "conflict") return fingerprintOf(change);
  if (kind === "deleted") return change.storage === "plain" ? change.file.replace(/[^\\/]*$/, "") : change.file;
  return kind === "new" ? shortKey(change.format === "bytes", contentKey(change, "new")) : null;
}

const analyse = memoizedWeakly((change: Change): Analysis => {
  const kind = changeKindOf(change);
  const effects = kind === "edited" || kind === "new" ? change.effects.length : 0;
  const context = shortKey(kind, change.status, effects, decisionIdentity(change, kind), ...change.warnings);
  if (kind !== "edited") return { kind, context, ...NO_EDITS };
  const texts = [contentKey(change, "old") ?? "", contentKey(change, "new") ?? ""] as const;
  if (change.format === "bytes")
    return { kind, context, ...onlyEdit(exactEdit(["bytes", ...texts], "different bytes")) };
  const sides = mergeSidesOf(change);
  if (sides === undefined) return { kind, context, ...editsBetween(...texts) };
  const equal = sides.find(({ text }) => text === change.new)?.label ?? "neither side";
  return { kind, context, ...onlyEdit(exactEdit(texts, `a merge conflict whose new value equals ${equal}`)) };
});

export function analysisOf(change: Change): Analysis {
  const pixels = pixelChangeOf(change);
  const analysis = analyse(change);
  return pixels ? { ...analysis, ...onlyEdit(exactEdit(["pixels", pixels.key], pixels.summary)) } : analysis;
}

/**
 * A key that is equal for changes that can be in one group. Unlike a group's key, it does not depend on other changes.
 */
export function likenessOf(change: Change): string {
  const { context, edits } = analyse(change);
  return [context, ...new Set([...edits.values()].map(({ id, wider }) => wider?.id ?? id).sort())].join();
}
