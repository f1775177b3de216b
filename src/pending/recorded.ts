// The state of the checkout in which a patch was saved, by which `tb` later notices an edit or another branch.

import { hash } from "../base/hash";
import { decodeText, withLineFeeds } from "../base/text-encoding";
import { fs, path } from "../host/builtins";
import { quickRead, readBytes, statOf } from "../host/files";
import { ancestors } from "../host/paths";
import { stampOf } from "../inline/source-cache";
import type { Patch, RootedPatch, StoredPatch } from "./patch";

/** The hash of a text file without regard to line endings and a byte-order mark, which differ between checkouts. */
export const textHash = (bytes: Uint8Array | undefined): string | null =>
  bytes === undefined ? null : hash(withLineFeeds(decodeText(bytes).text));

let last: { stamp: string; hash: string | null } | undefined;

/** The hash of a source file. The last one is cached, since thousands of patches in a row can name one file. */
function sourceHash(file: string): string | null {
  const stamp = stampOf(file);
  if (last?.stamp !== stamp) last = { stamp, hash: textHash(readBytes(file)) };
  return last.hash;
}

/** The git branch that is checked out at `root`. Undefined without git or a branch, and where git keeps a reftable. */
export function branchAt(root: string): string | undefined {
  const top = ancestors(root).find((folder) => fs.existsSync(path.join(folder, ".git")));
  if (top === undefined) return undefined;
  // In a worktree or a submodule, `.git` is a file that names the real folder.
  const folder = /^gitdir: (.+)/.exec(quickRead(path.join(top, ".git")) ?? "")?.[1] ?? ".git";
  return /^ref: refs\/heads\/([^.].*)/.exec(quickRead(path.resolve(top, folder, "HEAD")) ?? "")?.[1];
}

/** A warning for a patch that was saved on another branch than the one that is checked out now. */
export function branchWarning({ patch: { recorded }, root }: RootedPatch): string | undefined {
  const current = recorded?.branch === undefined ? undefined : branchAt(root);
  if (current === recorded?.branch) return undefined;
  return `recorded on the branch ${recorded?.branch}, but ${current ?? "another commit"} is checked out now`;
}

export function recordedNow(root: string, { source }: Patch): NonNullable<Patch["recorded"]> {
  return { source: sourceHash(path.resolve(root, source)), branch: branchAt(root) };
}

/**
 * Whether a patch's source file has changed since the run. Patches of earlier releases have no hash, so file times
 * decide.
 */
export function wasSourceEdited({ patch, root, file }: StoredPatch): boolean {
  const source = path.resolve(root, patch.source);
  if (patch.recorded !== undefined) return sourceHash(source) !== patch.recorded.source;
  return (statOf(source)?.mtimeMs ?? Infinity) > (statOf(file)?.mtimeMs ?? 0);
}
