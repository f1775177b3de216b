import { Refusal } from "../base/refusal";
import { removeFile, writeAtomically } from "../host/files";
import { workspaceRoot } from "../host/project";
import type { RootedPatch } from "../pending/patch";
import { editsSource, targetOf } from "./target-of";
import { type Disk, writeAll } from "./write";

/**
 * Applies a patch from within a test run, as `UPDATE_SNAPSHOTS=1` asks. Many processes do that at once, so there is no
 * lock and no undo. Returns false for a patch that would edit source, which a test run never does.
 */
export function writeAtOnce(patch: RootedPatch): boolean {
  if (editsSource(patch)) return false;
  const journal: Disk = {
    root: workspaceRoot(patch.root),
    write: (file, bytes) => writeAtomically(file, bytes),
    remove: (file) => removeFile(file),
  };
  for (const { reason } of writeAll([targetOf(patch).writes], { journal })) {
    if (reason !== undefined) throw new Refusal(`cannot write ${reason}`);
  }
  return true;
}
