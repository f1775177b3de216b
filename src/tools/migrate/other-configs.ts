// A second configuration of the runner can keep its snapshots in another place, and other values in them. A converted
// call has one snapshot for every configuration.

import { path } from "../../host/builtins";
import { displayPath } from "../../host/project";
import type { EntryMatch } from "./entry-matching";
import type { SnapEntry, SnapFile } from "./snap-file";

export interface OtherSnapFile extends SnapFile {
  /** It can belong to no other test file. */
  isCertain: boolean;
}

const wordsOf = (file: string): string[] => file.split(/[\\/._-]+/).filter(Boolean);

/** The test files that a snapshot file outside the default place can belong to. The setting is code, and is never run. */
export function ownersOf(snapFile: string, testFiles: readonly string[]): string[] {
  const words = wordsOf(snapFile);
  const lastWords = wordsOf(snapFile.split(path.sep).slice(-2).join("/"));
  const named = testFiles.filter((file) =>
    wordsOf(path.basename(file).split(".")[0] as string).every((word) => lastWords.includes(word)),
  );
  const contained = named.filter((file) => wordsOf(file).every((word) => words.includes(word)));
  const most = Math.max(...contained.map((file) => wordsOf(file).length));
  return contained.length > 0 ? contained.filter((file) => wordsOf(file).length === most) : named;
}

const textsOf = (entries: readonly SnapEntry[]): string =>
  JSON.stringify(entries.map(({ key, text }) => `${key}\n${text}`).sort());

/** The entries in other files that repeat those of a match and go with them, or the reason why its calls must stay. */
export function copiesOf(
  { sites, entries }: EntryMatch,
  allEntries: readonly SnapEntry[],
  others: readonly OtherSnapFile[],
): { entries: SnapEntry[]; reason?: string } {
  const isOurs = ({ key }: SnapEntry): boolean =>
    sites.some(({ pattern }) => pattern.matches(key)) &&
    (entries.some((entry) => entry.key === key) || !allEntries.some((entry) => entry.key === key));
  const copies: SnapEntry[] = [];
  for (const other of others) {
    const theirs = other.entries.filter(isOurs);
    if (theirs.length === 0) continue;
    const file = displayPath(other.source.file);
    if (!other.isCertain) {
      return { entries: [], reason: `another configuration of the runner may keep snapshots of it in ${file}` };
    }
    if (textsOf(theirs) !== textsOf(entries)) {
      const reason = `another configuration of the runner stores other values for it in ${file}: convert it by hand, with a name for each`;
      return { entries: [], reason };
    }
    copies.push(...theirs);
  }
  return { entries: copies };
}
