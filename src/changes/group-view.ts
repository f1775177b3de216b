// What every screen shows of a decision. All its texts are escaped for printing, except those in `lines`.

import { groupBy } from "../base/group-by";
import { memoizedWeakly } from "../base/memoized";
import { type DiffRow, diffRows, type RowLimits } from "../failure/diff-rows";
import { plural, visible } from "../failure/visible";
import { analysisOf } from "./analysis";
import type { Change } from "./change";
import type { ChangedLine, ChangeEdit } from "./edit";
import type { Group } from "./groups";
import { firstWord, skeletonOf } from "./line-shapes";
import { movedFilesText, namesInFile, renameOf, storedAs } from "./view";

export interface DistinctLine {
  /** A line and its new form, or lines that were only removed or only added. `distinctLineRows` makes them safe to print. */
  lines: [removed: string[], added: string[]];
  /** How often this line changes in the whole group. */
  count: number;
  /** The key that it is nested in, if the same line also changes under another key. */
  under?: string;
}

export interface GroupView {
  /** `_openBlock → _beginBlock, in 143 snapshots`. */
  headline: string;
  /** Every edit that accepting approves. The headline names only the first three. */
  edits: string[];
  /** The members' other edits, which earlier decisions approve. */
  earlier: string[];
  /** Sentences to show below the headline: the one-off mark, the identifiers of a prefix, the earlier edits. */
  notes: string[];
  /** Both names of each renamed snapshot, or the name of each deleted one. All must be shown before accepting. */
  names: string[];
  lines: DistinctLine[];
  /** How many `lines` at the start each have a different shape. All of those must be shown before accepting. */
  shapes: number;
}

export const ONE_OFF = "one-off: no other snapshot changes this way";

const MOST_NAMED = 3;

function listEdits(edits: readonly string[]): string {
  const rest = edits.length > MOST_NAMED ? ` and ${plural(edits.length - MOST_NAMED, "more edit")}` : "";
  return edits.slice(0, MOST_NAMED).join(", ") + rest;
}

const describeAll = (edits: Iterable<ChangeEdit>): string[] => [...new Set([...edits].map((edit) => edit.describe()))];

/**
 * The edits for the headline. Neighbouring words read better as one phrase, but only if every member has that phrase.
 * Phrases follow the order of the text, so they are not used if a one-off edit has to go first.
 */
function editsToName({ changes, edits, earlier, isOneOff }: Group): Iterable<ChangeEdit> {
  const { phrases, edits: own } = analysisOf(changes[0]);
  const ownIds = [...own.keys()];
  if (earlier.length > 0 || !edits.every(({ id }, index) => (isOneOff ? id === ownIds[index] : own.has(id))))
    return edits;
  const ids = [...phrases.keys()];
  const fitsAll = changes.every((change) => {
    const others = analysisOf(change).phrases;
    return others.size === ids.length && ids.every((id) => others.has(id));
  });
  return fitsAll ? phrases.values() : edits;
}

function groupHeadline({ kind, changes }: Group, edits: readonly string[], earlier: readonly string[]): string {
  const snapshots = plural(changes.length, "snapshot");
  if (kind === "new")
    return changes.length === 1 ? "1 new snapshot" : `${changes.length} new snapshots with the same text`;
  if (kind === "deleted") return `${snapshots} deleted`;
  if (kind === "renamed") return `${snapshots} renamed or moved, with no change to the text`;
  if (kind === "shifted") return `${snapshots} renumbered within the same test, with nothing to read`;
  if (kind === "conflict") return "1 snapshot was given different values";
  return `${edits.length > 0 ? listEdits(edits) : `${listEdits(earlier)} as in an earlier decision`}, in ${snapshots}`;
}

/** Groups lines by shape. The most frequent shape comes first, and then the others, the most unusual first. */
function sortedShapes(all: readonly ChangedLine[]): ChangedLine[][] {
  const counts = new Map<string, number>();
  const shapes = [...groupBy(all, ({ shape }) => shape).values()].map((lines) => {
    const text = lines[0].removed[0] ?? lines[0].added[0] ?? "";
    const traits = [`word ${firstWord(text)}`, `skeleton ${skeletonOf(text)}`];
    for (const trait of traits) counts.set(trait, (counts.get(trait) ?? 0) + lines.length);
    return { lines, traits };
  });
  const usualness = ({ lines, traits }: (typeof shapes)[number]): number =>
    traits.reduce((sum, trait) => sum + (counts.get(trait) as number), lines.length);
  shapes.sort((a, b) => b.lines.length - a.lines.length);
  const others = shapes.slice(1).sort((a, b) => usualness(a) - usualness(b));
  return [...shapes.slice(0, 1), ...others].map(({ lines }) => lines);
}

/** One line of each shape, and then the other lines, the most frequent first. */
function distinctLines(all: readonly ChangedLine[]): Pick<GroupView, "lines" | "shapes"> {
  const textOf = ({ removed, added }: ChangedLine): string => `${removed.join("\n")}\n\0${added.join("\n")}`;
  const shapesOfText = new Map<string, number>();
  const byShape = sortedShapes(all).map((lines) => {
    const byText = groupBy(lines, textOf);
    for (const text of byText.keys()) shapesOfText.set(text, (shapesOfText.get(text) ?? 0) + 1);
    return [...byText].sort(([, a], [, b]) => b.length - a.length);
  });
  const ordered = [
    ...byShape.flatMap((entries) => entries.slice(0, 1)),
    ...byShape.flatMap((entries) => entries.slice(1)).sort(([, a], [, b]) => b.length - a.length),
  ];
  const lines = ordered.map(([text, equal]): DistinctLine => {
    const { removed, added, parent } = equal[0];
    const isAmbiguous = parent !== "" && (shapesOfText.get(text) as number) > 1;
    return { lines: [removed, added], count: equal.length, ...(isAmbiguous && { under: visible(parent) }) };
  });
  return { lines, shapes: byShape.length };
}

const MOST_IDENTIFIERS = 50;

/** Each identifier has its own shape, so those past the limit still show among the lines. */
function identifiersNote(all: readonly string[]): string {
  const rest = all.length > MOST_IDENTIFIERS ? ` and ${all.length - MOST_IDENTIFIERS} more` : "";
  return `on ${plural(all.length, "identifier")}: ${all.slice(0, MOST_IDENTIFIERS).map(visible).join(", ")}${rest}`;
}

const lettersOf = (name: string | null): string => (name ?? "").replace(/\P{L}+/gu, "");

/** Up to this many renames in a file are all listed, even if they keep their words. */
const FEW_RENAMES = 5;

/**
 * Lists the renames in one file. Those that keep their words are cut short, since a new file, number or separator can
 * rename thousands.
 */
function namesInOneFile(changes: readonly Change[]): string[] {
  const keepWords = changes.filter(({ from, name }) => from && lettersOf(from.name) === lettersOf(name));
  const omitted = new Set(keepWords.length > FEW_RENAMES ? keepWords.slice(2) : []);
  const rest = omitted.size > 0 ? [`and ${omitted.size} more whose names keep all their words`] : [];
  return [...changes.filter((change) => !omitted.has(change)).map(namesInFile), ...rest];
}

/**
 * The names of a group's renamed or deleted snapshots. Three or more from one file are listed under a row with the
 * file's name.
 */
function groupNames({ kind, changes }: Group): string[] {
  const named = kind === "deleted" ? changes : kind === "shifted" ? [] : changes.filter(({ from }) => from);
  return [...groupBy(named, movedFilesText)].flatMap(([files, inFile]) =>
    inFile.length < 3 || inFile.some(({ name }) => name === null)
      ? inFile.map((change) => renameOf(change) ?? storedAs(change))
      : [`${files}:`, ...namesInOneFile(inFile).map((row) => `  ${row}`)],
  );
}

export const viewOf = memoizedWeakly((group: Group): GroupView => {
  const [edits, earlier] = [describeAll(editsToName(group)), describeAll(group.earlier)];
  const notes = [
    ...(group.isOneOff ? [ONE_OFF] : []),
    ...(group.identifiers.length > 0 ? [identifiersNote(group.identifiers)] : []),
    ...(earlier.length > 0 && edits.length > 0
      ? [`also has the edits of earlier decisions: ${listEdits(earlier)}`]
      : []),
  ];
  const headline = groupHeadline(group, edits, earlier);
  return { headline, edits, earlier, notes, names: groupNames(group), ...distinctLines(group.lines) };
});

/** The most distinct lines to render. Highlighting more would be slow, and nobody would read them. */
export const MOST_DISTINCT = 1000;

export const countDistinct = (count: number): string => plural(count, "distinct changed line");

const EMPTY_LINE = { text: "‹empty line›", changed: false };

export function distinctLineRows({ lines: [oldLines, newLines], under }: DistinctLine, limits: RowLimits): DiffRow[] {
  const changes = [{ oldStart: 0, oldEnd: oldLines.length, newStart: 0, newEnd: newLines.length }];
  // The extra line keeps an empty line from being shown as the end of a text.
  const diff = { oldLines: [...oldLines, ""], newLines: [...newLines, ""], changes };
  const rows = diffRows(diff, { ...limits, context: 0 }).map((row) =>
    row.kind === "gap" || row.spans.some(({ text }) => text !== "") ? row : { ...row, spans: [EMPTY_LINE] },
  );
  return under === undefined ? rows : [{ kind: "same", spans: [{ text: under, changed: false }] }, ...rows];
}

/** Whether rows leave out something that has changed. A gap between two changes has no text. */
export const isCut = (rows: readonly DiffRow[]): boolean => rows.some((row) => row.kind === "gap" && row.text !== "");

/**
 * Whether to list a group's changed lines. A single snapshot needs that only if its diff is cut, or mostly shows
 * approved edits.
 */
export function needsLineList({ changes, lines }: Group, isDiffCut: boolean): boolean {
  return changes.length > 1 || isDiffCut || 2 * lines.length < analysisOf(changes[0]).lines.length;
}

const countChanges = (groups: readonly Group[]): number => groups.reduce((sum, { changes }) => sum + changes.length, 0);

/** `212 patches in 13 decisions`, or only `3 patches` if each is a decision of its own. */
export function countGroups(groups: readonly Group[], nouns: readonly [string, string]): string {
  const count = countChanges(groups);
  return plural(count, ...nouns) + (count === groups.length ? "" : ` in ${plural(groups.length, "decision")}`);
}

const KIND_WORDS = {
  edited: "changed",
  renamed: "renamed",
  shifted: "renumbered",
  new: "new",
  conflict: "in conflict",
};

/** `12 changed, 3 renamed, 98 new`. Empty if every snapshot has only changed. Deletions are among the alerts. */
export function countKinds(groups: readonly Group[]): string {
  const counts = Object.entries(KIND_WORDS).flatMap(([kind, word]) => {
    const count = countChanges(groups.filter((group) => group.kind === kind));
    return count > 0 ? plural(count, word, word) : [];
  });
  return groups.every(({ kind }) => kind === "edited" || kind === "deleted") ? "" : counts.join(", ");
}

/** The counts that a reviewer must see first, such as `2 one-off changes` and `5 deleted snapshots`. */
export function alertsOf(groups: readonly Group[]): string[] {
  const oneOffs = groups.filter(({ isOneOff }) => isOneOff).length;
  const deleted = countChanges(groups.filter(({ kind }) => kind === "deleted"));
  return [
    ...(oneOffs > 0 ? [plural(oneOffs, "one-off change")] : []),
    ...(deleted > 0 ? [plural(deleted, "deleted snapshot")] : []),
  ];
}
