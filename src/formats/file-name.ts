import { hash } from "../base/hash";
import { Refusal } from "../base/refusal";
import { Buffer, fs, path } from "../host/builtins";
import { whyOffLimits } from "../host/paths";

/** Not plain `.snap`: `jest -u` deletes every such file that it did not write. */
export const ENDING = ".snap.txt";
export const SNAPSHOTS = "__snapshots__";

const PLAIN_NAME = /^[a-z0-9._-]{1,80}$/;
const LONGEST_SLUG = 48;
const LONGEST_STEM = 140;

/** How many bytes a long slug keeps of its start and of its end, which is where titles usually differ. */
const [HEAD, TAIL] = [24, 42];

/** An ASCII slug with a hash. Plain names cannot contain `~`, so a slug never collides with one. */
function asciiSlugOf(text: string): string {
  const words =
    text
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return `${words.join("-").slice(0, LONGEST_SLUG).replace(/-$/, "")}~${hash(text, 10)}`;
}

/** The first characters that fit into `bytes` bytes of UTF-8. */
function firstThatFit(characters: readonly string[], bytes: number): string[] {
  let room = bytes;
  return characters.filter((character) => {
    room -= Buffer.byteLength(character);
    return room >= 0;
  });
}

function slugOf(text: string): string {
  const words = (
    text
      .toLowerCase()
      .normalize()
      .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? []
  ).join("-");
  const head = firstThatFit([...words], HEAD)
    .join("")
    .replace(/-$/, "");
  const tail = firstThatFit([...words].reverse(), TAIL)
    .reverse()
    .join("")
    .replace(/^-/, "");
  return `${Buffer.byteLength(words) <= HEAD + TAIL + 2 ? words : `${head}..${tail}`}~${hash(text, 10)}`;
}

/** The common start of the names of a source file's snapshot files. */
export function filePrefix(source: string): string {
  const stem = path.parse(source).name;
  return `${Buffer.byteLength(stem) > LONGEST_STEM ? asciiSlugOf(stem) : stem}__`;
}

/**
 * The end of a snapshot file's name. Different names never share a file, even where the file system ignores case or
 * accents.
 */
export function fileSuffix(name: string): string {
  return (PLAIN_NAME.test(name) ? name : slugOf(name)) + ENDING;
}

/** Every ending that a file of this name can have: today's, and that of the first release, which kept only ASCII. */
export function fileSuffixes(name: string): string[] {
  return PLAIN_NAME.test(name) ? [name + ENDING] : [...new Set([fileSuffix(name), asciiSlugOf(name) + ENDING])];
}

/** The path of a snapshot's file. The older name is used only if `isInUse` holds for it, and not for today's name. */
export function snapshotPath(prefix: string, name: string, isInUse: (file: string) => boolean = fs.existsSync): string {
  const [suffix, older] = fileSuffixes(name);
  return prefix + (older !== undefined && !isInUse(prefix + suffix) && isInUse(prefix + older) ? older : suffix);
}

/** The folder for the snapshot files of a source file. */
export function snapshotFolder(root: string, source: string, snapshotDir: string | undefined): string {
  if (snapshotDir === undefined) return path.join(path.dirname(source), SNAPSHOTS);
  const folder = path.resolve(root, snapshotDir);
  const reason = whyOffLimits(root, folder);
  if (reason !== undefined) throw new Refusal(`snapshotDir "${snapshotDir}" cannot be used: ${reason}`);
  return path.join(folder, path.relative(root, path.dirname(source)));
}
