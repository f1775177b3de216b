// The names of the patch files in a pending folder. Every test file asks for them, and listing 10,000 names takes as
// long as a small test file runs. So a large folder keeps its listing in a cache, which holds until the folder changes.

import { unlessRefused } from "../base/refusal";
import { fs, now, path } from "../host/builtins";
import { quickRead, removeFile, statOf, writeAtomically } from "../host/files";
import { PATCH_ENDING } from "./folder";

const MOST_UNCACHED = 500;

/**
 * The resolution of the file system's clock, in ms. A second change within one tick would not alter the folder's times.
 */
const tickOf = (time: number): number => (time % 1000 === 0 ? 2000 : 50);

function cachedListing(folder: string): string {
  const stats = statOf(folder);
  if (stats === undefined) return "";
  // The cache has a folder of its own, since writing it must not change the times of the pending folder.
  const cache = path.join(folder, ".cache", "names");
  const stamp = `${stats.ino} ${stats.mtimeMs} ${stats.ctimeMs}`;
  const cached = fs.existsSync(cache) ? quickRead(cache) : undefined;
  if (cached?.startsWith(`${stamp}\n`)) return cached.slice(stamp.length);
  const isSettled = now() - stats.ctimeMs > tickOf(stats.ctimeMs);
  const names = fs.readdirSync(folder).filter((name) => name.endsWith(PATCH_ENDING));
  const text = names.length === 0 ? "" : `\n${names.join("\n")}\n`;
  unlessRefused(() => {
    if (names.length > MOST_UNCACHED && isSettled) writeAtomically(cache, stamp + text);
    else if (cached !== undefined) removeFile(cache);
  });
  return text;
}

export class PatchNames {
  /** The names, each between line feeds. Searching this text is much faster than splitting it. */
  private readonly text: string;

  constructor(folder: string) {
    this.text = (fs.existsSync(folder) && unlessRefused(() => cachedListing(folder))) || "";
  }

  get isEmpty(): boolean {
    return this.text === "";
  }

  endingIn(suffix: string): string[] {
    const { text } = this;
    const names: string[] = [];
    for (let at = text.indexOf(`${suffix}\n`); at >= 0; at = text.indexOf(`${suffix}\n`, at + 1)) {
      names.push(text.slice(text.lastIndexOf("\n", at) + 1, at + suffix.length));
    }
    return names;
  }
}
