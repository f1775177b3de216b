import { hash } from "../../base/hash";
import { Refusal } from "../../base/refusal";
import { Buffer, path } from "../../host/builtins";
import { whyOffLimits } from "../../host/paths";

/** Not plain `.snap`: `jest -u` deletes every such file that it did not write. */
export const ENDING = ".snap.txt";
export const SNAPSHOTS = "__snapshots__";

const PLAIN_NAME = /^[a-z0-9._-]{1,80}$/;
const LONGEST_SLUG = 48;
const LONGEST_STEM = 140;

/** `~` is in no plain name, so a slug cannot take the file of one. */
function slugOf(text: string): string {
  const words =
    text
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return `${words.join("-").slice(0, LONGEST_SLUG).replace(/-$/, "")}~${hash(text, 10)}`;
}

/** What the names of all the snapshot files of one source file start with. */
export function filePrefix(source: string): string {
  const stem = path.parse(source).name;
  return `${Buffer.byteLength(stem) > LONGEST_STEM ? slugOf(stem) : stem}__`;
}

/** What they end with. Different names never share a file, even where the file system ignores case or accents. */
export function fileSuffix(name: string): string {
  return (PLAIN_NAME.test(name) ? name : slugOf(name)) + ENDING;
}

/** The folder for the snapshot files of a source file. */
export function snapshotFolder(root: string, source: string, snapshotDir: string | undefined): string {
  if (snapshotDir === undefined) return path.join(path.dirname(source), SNAPSHOTS);
  const folder = path.resolve(root, snapshotDir);
  const reason = whyOffLimits(root, folder);
  if (reason !== undefined) throw new Refusal(`snapshotDir "${snapshotDir}" cannot be used: ${reason}`);
  return path.join(folder, path.relative(root, path.dirname(source)));
}
