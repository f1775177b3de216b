// A second configuration of the runner can keep its snapshots in another place, and other values in them. A converted
// call has one snapshot for every configuration.

import { path } from "../../host/builtins";
import { displayPath } from "../../host/project";
import type { EntryMatch } from "./entry-matching";
import type { OldSnapEntry, OldSnapFile } from "./old-snap-file";

export interface OtherSnapFile extends OldSnapFile {
  /** Whether this is the only test file that the `.snap` file can belong to. */
  isCertain: boolean;
}

const pathWords = (file: string): string[] => file.split(/[\\/._-]+/).filter(Boolean);

/**
 * The test files that may own a snapshot file outside the default place. We go by the words in the paths, because the
 * runner's setting is code, which we never run.
 */
export function ownersOf(snapFile: string, testFiles: readonly string[]): string[] {
  const words = pathWords(snapFile);
  const lastWords = pathWords(snapFile.split(path.sep).slice(-2).join("/"));
  const named = testFiles.filter((file) =>
    pathWords(path.basename(file).split(".")[0] as string).every((word) => lastWords.includes(word)),
  );
  const contained = named.filter((file) => pathWords(file).every((word) => words.includes(word)));
  const most = Math.max(...contained.map((file) => pathWords(file).length));
  return contained.length > 0 ? contained.filter((file) => pathWords(file).length === most) : named;
}

const entriesAsText = (entries: readonly OldSnapEntry[]): string =>
  JSON.stringify(entries.map(({ key, text }) => `${key}\n${text}`).sort());

/**
 * The entries in other files that duplicate those of a match, and are removed with them. If there is doubt or they
 * differ, returns the reason why the calls must stay.
 */
export function copiesOf(
  { sites, entries }: EntryMatch,
  allEntries: readonly OldSnapEntry[],
  others: readonly OtherSnapFile[],
): { entries: OldSnapEntry[]; reason?: string } {
  const isOurs = ({ key }: OldSnapEntry): boolean =>
    sites.some(({ pattern }) => pattern.matches(key)) &&
    (entries.some((entry) => entry.key === key) || !allEntries.some((entry) => entry.key === key));
  const copies: OldSnapEntry[] = [];
  for (const other of others) {
    const theirs = other.entries.filter(isOurs);
    if (theirs.length === 0) continue;
    const file = displayPath(other.source.file);
    if (!other.isCertain) {
      return { entries: [], reason: `another configuration of the runner may keep snapshots of it in ${file}` };
    }
    if (entriesAsText(theirs) !== entriesAsText(entries)) {
      const reason = `another configuration of the runner stores other values for it in ${file}: convert it by hand, with a name for each`;
      return { entries: [], reason };
    }
    copies.push(...theirs);
  }
  return { entries: copies };
}
