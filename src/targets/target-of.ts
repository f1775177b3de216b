// The only switch on the kind of a patch, and helpers that work for every kind.

import { groupBy } from "../base/group-by";
import { unlessRefused } from "../base/refusal";
import { statOf } from "../host/files";
import { currentSource } from "../inline/source-cache";
import { Journal } from "../journal/journal";
import { sourcePath } from "../pending/locations";
import type { RootedPatch, StoredPatch } from "../pending/patch";
import { wasSourceEdited } from "../pending/recorded";
import { baselineTarget } from "./baseline";
import { entryTarget } from "./entry";
import { literalTarget } from "./literal";
import { movableTarget, moveTarget } from "./move";
import { namelessCallTarget } from "./nameless-call";
import { plainFileTarget } from "./plain-file";
import { runnerLiteralTarget } from "./runner-literal";
import { snapFileTarget } from "./snap-file-repair";
import type { Target } from "./target";
import { type PlanOutcome, writeAll } from "./write";

export function targetOf({ patch, root }: RootedPatch): Target {
  switch (patch.kind) {
    case "snapshot-file":
      return movableTarget(patch, root);
    case "plain-file":
      return plainFileTarget(patch, root);
    case "baseline":
      return baselineTarget(patch, root);
    case "nameless-call":
      return namelessCallTarget(patch, root);
    case "move":
      return moveTarget(patch, root);
    case "literal":
      return literalTarget(patch, root);
    case "runner-literal":
      return runnerLiteralTarget(patch, root);
    case "entry":
      return entryTarget(patch, root);
    case "snap-file":
      return snapFileTarget(patch, root);
  }
}

/** Every file that accepting the patch writes or removes. */
export const filesChangedBy = (stored: RootedPatch): string[] => [
  ...new Set(targetOf(stored).writes.map(({ file }) => file)),
];

/** Whether accepting the patch edits its source file. */
export const editsSource = (stored: RootedPatch): boolean =>
  targetOf(stored).writes.some(({ editor }) => editor.isSource);

/** Whether a patch's call was removed or renamed since the run. A file that cannot be parsed proves nothing. */
export function isCallGone(stored: StoredPatch): boolean {
  const file = sourcePath(stored);
  const isGone = (): boolean =>
    statOf(file) === undefined || (wasSourceEdited(stored) && targetOf(stored).isGoneFrom(currentSource(file)));
  return unlessRefused(isGone) === true;
}

/** Whether each patch is open, applied or stale, by what its files hold now. Nothing is written. */
export function statesOf(patches: readonly RootedPatch[]): Array<PlanOutcome["state"]> {
  const states = new Map<RootedPatch, PlanOutcome["state"]>();
  for (const [root, group] of groupBy(patches, (stored) => stored.root)) {
    const plans = group.map((stored) => targetOf(stored).writes);
    const outcomes = writeAll(plans, { journal: new Journal(root, "none"), dryRun: true });
    for (const [index, { state }] of outcomes.entries()) states.set(group[index] as RootedPatch, state);
  }
  return patches.map((stored) => states.get(stored) as PlanOutcome["state"]);
}
