// After a run, turns the patches of renamed and moved tests into changes of the snapshots that they had before.

import { groupBy } from "../../base/group-by";
import { unlessRefused } from "../../base/refusal";
import { path } from "../../host/builtins";
import { portablePath } from "../../host/paths";
import { packageRoot } from "../../host/project";
import { unpadded } from "../../inline/runner-literal";
import { findRenames, type StoredEntry } from "../../ledger/renames";
import { targetPath } from "../../pending/list";
import type { PatchOf, StoredPatch } from "../../pending/patch";
import { replacePatch } from "../../snapshot/run/settle";
import { moveFinder } from "../../snapshot/usage/moves";
import type { SnapshotUsage } from "../../snapshot/usage/usage";
import { absenceIn, renamed } from "../../targets/entry";
import { moved } from "../../targets/move";
import { editsSource } from "../../targets/target-of";
import type { Result } from "./results";
import { entriesOnDisk, type ObsoleteEntries } from "./unused";

type Saved = Result & { stored: StoredPatch };

const rootOf = (file: string): string => packageRoot(path.dirname(file));

/** A patch can only name files of its own package, and a runner only inherits its own entries. */
const familyOf = (runner: string | undefined, testFile: string): string => `${runner}\0${rootOf(testFile)}`;

function pairEntries(results: [Saved, ...Saved[]], obsolete: readonly ObsoleteEntries[]): void {
  if (obsolete.length === 0 && results.every(({ status }) => status !== "new")) return;
  const root = rootOf(results[0].event.file);
  const proposals = results.map(({ stored }) => {
    return { stored, file: targetPath({ ...stored, root }), name: stored.patch.name as string, text: stored.patch.new };
  });
  const unused = new Map(obsolete.map(({ file, keys }) => [file, new Set(keys)]));
  const entries = [...new Set([...proposals.map(({ file }) => file), ...unused.keys()])].flatMap((file) =>
    [...(entriesOnDisk(file) ?? [])].map(([name, stored]) => {
      return { file, name, text: unpadded(stored), isProvenUnused: unused.get(file)?.has(name) === true };
    }),
  );
  const testFiles = new Map(obsolete.map(({ file, testFile }) => [file, testFile]));
  const fateOf = ({ file, name, isProvenUnused }: StoredEntry) => {
    if (!isProvenUnused) return { stays: true };
    const testFile = testFiles.get(file) as string;
    const by = absenceIn(testFile, name);
    return { absent: by && { source: portablePath(root, testFile), by } };
  };
  for (const { proposed, from } of findRenames(entries, proposals)) {
    const { stored } = proposed;
    const origin = from && { ...from, target: portablePath(root, from.file), ...fateOf(from) };
    unlessRefused(() => replacePatch(stored, renamed(stored.patch as PatchOf<"entry">, origin)));
  }
}

function pairFiles(results: readonly Saved[], usage: SnapshotUsage): void {
  // A call with no name has had no file.
  const missing = results.filter(({ status, stored }) => status === "new" && !editsSource(stored));
  if (missing.length === 0) return;
  const root = rootOf((missing[0] as Saved).event.file);
  const find = moveFinder(
    usage,
    usage.unseenFiles().filter((file) => rootOf(file) === root),
  );
  for (const { event, stored } of missing) {
    const patch = stored.patch as PatchOf<"snapshot-file">;
    const { name, format } = patch;
    const origin = find({ source: event.file, target: event.target as string, name, text: patch.new, format });
    if (origin) unlessRefused(() => replacePatch(stored, moved(patch, { ...origin.movedFrom, text: origin.text })));
  }
}

/** Rewrites the patches on disk. A conflict has no one value to compare, so it is left as it is. */
export function pairRenamed(
  results: readonly Result[],
  obsolete: readonly ObsoleteEntries[],
  usage: SnapshotUsage,
): void {
  const named = results.filter(
    (result): result is Saved =>
      result.stored !== undefined && result.status !== "conflict" && result.event.kind === "named",
  );
  const obsoleteOf = groupBy(obsolete, ({ runner, testFile }) => familyOf(runner, testFile));
  for (const [family, own] of groupBy(named, ({ event }) => familyOf(event.runner, event.file))) {
    if (own[0].event.runner === undefined) pairFiles(own, usage);
    else pairEntries(own, obsoleteOf.get(family) ?? []);
  }
}
