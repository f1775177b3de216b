// Pairs up the old and the current snapshots of the touched files.

import { compareSnapshots } from "../../renames/compare-snapshots";
import { pairRenames } from "../../renames/pair-renames";
import { formOf } from "./entries";
import { compareLiterals, SHORTEST_IDENTIFYING_TEXT } from "./pair-literals";
import type { Entry, FileSnapshots, GitDifference, GitSnapshot } from "./snapshot";

function compareEntries(before: Entry[], after: Entry[]): GitDifference[] {
  const { pairs, removed, added } = compareSnapshots(before, after);
  return [
    ...pairs.map(([old, current]) => ({ old, current })),
    ...removed.map((old) => ({ old })),
    ...added.map((current) => ({ current })),
  ];
}

/** A snapshot that is a whole file is known by its path. */
function compareFiles(before: GitSnapshot[], after: GitSnapshot[]): GitDifference[] {
  const oldByFile = new Map(before.map((old) => [old.file, old]));
  const oldOf = new Map(after.map((current) => [current, oldByFile.get(current.file)]));
  const unpaired = (): GitSnapshot[] => {
    const taken = new Set(oldOf.values());
    return before.filter((old) => !taken.has(old));
  };
  const added = after.filter((current) => oldOf.get(current) === undefined);
  for (const [old, current] of pairRenames(unpaired(), added)) {
    if (old.isBinary === current.isBinary) oldOf.set(current, old);
  }
  return [
    ...[...oldOf].flatMap(([current, old]) =>
      old?.file === current.file && old.text === current.text && old.format === current.format ? [] : { old, current },
    ),
    ...unpaired().map((old) => ({ old })),
  ];
}

/**
 * AVA's binary files whose changes are already shown by their Markdown report. One that changed alone is not included.
 */
function reportedFiles(entries: readonly GitDifference[]): Set<string> {
  const versions = new Set(entries.flatMap(({ old, current }) => [old?.version ?? [], current?.version ?? []].flat()));
  return new Set(
    [...versions].flatMap((version) => {
      const form = formOf(version);
      return form?.kind === "report" ? form.binaryOf(version.file) : [];
    }),
  );
}

/** Pairs the remaining snapshots across kinds of storage, as after a migration from entries to files. */
function withConversions(differences: readonly GitDifference[]): GitDifference[] {
  const only = (side: "old" | "current", other: "old" | "current"): GitSnapshot[] =>
    differences.flatMap((each) => (each[side] && !each[other] && !each[side].isBinary ? each[side] : []));
  const pairs = pairRenames(only("old", "current"), only("current", "old")).filter(
    ([old, current]) => old.kind !== current.kind && old.text.length >= SHORTEST_IDENTIFYING_TEXT,
  );
  const taken = new Set<GitSnapshot | undefined>(pairs.flat());
  return [
    ...differences.filter(({ old, current }) => !taken.has(old) && !taken.has(current)),
    ...pairs.map(([old, current]) => ({ old, current })),
  ];
}

/** In the order of the files, and of the lines in each. */
export function differencesIn(files: readonly FileSnapshots[]): GitDifference[] {
  const sides = <Kind extends GitSnapshot["kind"]>(kind: Kind, leftOut = new Set<string>()) => {
    type Wanted = Extract<GitSnapshot, { kind: Kind }>;
    const isWanted = (each: GitSnapshot): each is Wanted => each.kind === kind && !leftOut.has(each.file);
    const side = (name: keyof FileSnapshots): Wanted[] => files.flatMap((file) => file[name].filter(isWanted));
    return [side("before"), side("after")] as const;
  };
  const entries = compareEntries(...sides("entry"));
  const all = withConversions([
    ...entries,
    ...compareFiles(...sides("own")),
    ...compareFiles(...sides("plain", reportedFiles(entries))),
    ...compareLiterals(...sides("literal")),
  ]);
  const shown = ({ old, current }: GitDifference): GitSnapshot => (current ?? old) as GitSnapshot;
  return all.sort((one, other) => {
    const [a, b] = [shown(one), shown(other)];
    return a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
  });
}
