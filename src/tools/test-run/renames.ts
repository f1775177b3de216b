// After a run, turns the patches of renamed and moved tests into changes of the snapshots that they had before.

import { groupBy } from "../../base/group-by";
import { unlessRefused } from "../../base/refusal";
import { path } from "../../host/builtins";
import { packageRoot } from "../../host/project";
import { unpadded } from "../../inline/runner-literal";
import { findRenames } from "../../ledger/renames";
import { sourcePath, targetPath } from "../../pending/locations";
import type { StoredPatch } from "../../pending/patch";
import { replacePatch } from "../../snapshot/run/settle";
import { moveFinder } from "../../snapshot/usage/moves";
import type { SnapshotUsage } from "../../snapshot/usage/usage";
import type { Target } from "../../targets/target";
import { targetOf } from "../../targets/target-of";
import type { SnapshotResult } from "./results";
import { entriesOnDisk, type ObsoleteEntries } from "./unused";

/** A patch of this run, with the file, the name and the new text of its snapshot. */
interface ProposedSnapshot {
  stored: StoredPatch;
  target: Target;
  file: string;
  name: string;
  text: string;
}

const rootOf = (file: string): string => packageRoot(path.dirname(file));

/** Entries are paired only within one runner and package, since a patch can only name files of its own package. */
const familyOf = (runner: string | undefined, root: string): string => `${runner}\0${root}`;

function pairEntries(proposals: readonly ProposedSnapshot[], obsolete: readonly ObsoleteEntries[]): void {
  if (obsolete.length === 0 && proposals.every(({ stored }) => stored.patch.old !== null)) return;
  const unused = new Map(obsolete.map(({ file, keys, testFile }) => [file, { keys: new Set(keys), testFile }]));
  const entries = [...new Set([...proposals.map(({ file }) => file), ...unused.keys()])].flatMap((file) =>
    [...(entriesOnDisk(file) ?? [])].map(([name, stored]) => {
      return { file, name, text: unpadded(stored), isProvenUnused: unused.get(file)?.keys.has(name) === true };
    }),
  );
  for (const { proposed, from } of findRenames(entries, proposals)) {
    const unusedIn = from?.isProvenUnused ? unused.get(from.file)?.testFile : undefined;
    const patch = proposed.target.asRenamed?.(from && { ...from, unusedIn });
    if (patch) unlessRefused(() => replacePatch(proposed.stored, patch));
  }
}

function pairFiles(proposals: readonly ProposedSnapshot[], root: string, usage: SnapshotUsage): void {
  const unseen = usage.unseenFiles().filter((file) => rootOf(file) === root);
  const find = moveFinder(usage, unseen);
  for (const { stored, target, file, name, text } of proposals) {
    const origin = find({ source: sourcePath(stored), target: file, name, text, format: stored.patch.format });
    const patch = origin && target.asMoved?.(origin);
    if (patch) unlessRefused(() => replacePatch(stored, patch));
  }
}

/** Rewrites the patches on disk. A conflict has no single value to compare, so it is left as it is. */
export function pairRenamed(
  results: readonly SnapshotResult[],
  obsolete: readonly ObsoleteEntries[],
  usage: SnapshotUsage,
): void {
  const proposals = results.flatMap(({ status, event, stored: read }): ProposedSnapshot | [] => {
    if (read === undefined || read.patch.name === null || status === "conflict") return [];
    // The place of a patch's file does not tell its package if TB_PENDING_DIR is set.
    const stored = { ...read, root: rootOf(event.file) };
    return { stored, target: targetOf(stored), file: targetPath(stored), name: read.patch.name, text: read.patch.new };
  });
  const obsoleteOf = groupBy(obsolete, ({ runner, testFile }) => familyOf(runner, rootOf(testFile)));
  const renamable = proposals.filter(({ target }) => target.asRenamed);
  for (const [family, own] of groupBy(renamable, ({ stored }) => familyOf(stored.patch.runner, stored.root))) {
    pairEntries(own, obsoleteOf.get(family) ?? []);
  }
  const movable = proposals.filter(({ target }) => target.asMoved);
  for (const [root, own] of groupBy(movable, ({ stored }) => stored.root)) pairFiles(own, root, usage);
}
