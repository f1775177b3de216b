import { readBytes, removeFile, writeAtomically } from "../host/files";
import type { RootedPatch } from "../pending/patch";
import { editsSource, targetOf } from "./target-of";

/**
 * Applies a patch from within a test run, as `UPDATE_SNAPSHOTS=1` asks. Many processes do that at once, so there is no
 * lock and no undo. Returns false for a patch that would edit source, which a test run never does.
 */
export function writeAtOnce(patch: RootedPatch): boolean {
  if (editsSource(patch)) return false;
  const changes = targetOf(patch).writes.flatMap((write) => {
    const content = write.editor.open(write.file, readBytes(write.file));
    const { edit } = write.claim(content);
    return edit === undefined ? [] : { file: write.file, bytes: write.editor.save(content, [edit]) };
  });
  for (const { file, bytes } of changes) {
    if (bytes === null) removeFile(file);
    else writeAtomically(file, bytes);
  }
  return true;
}
