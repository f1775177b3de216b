// In structured data, renaming, adding or removing a key also moves lines, dashes and commas. So this file takes such
// keys, and blocks that only changed their order, out of both texts. The rest is compared by line, so every other
// difference still counts.

import { groupBy } from "../base/group-by";
import {
  type Block,
  blocksByKey,
  isFullyIndented,
  type Level,
  linesOfBlock,
  reorderedRange,
  walkLevels,
} from "../failure/blocks";
import { pairLines } from "../failure/pair-lines";
import { similarity, type Words, wordsIn } from "../renames/similarity";
import { formatPath } from "../value/path";
import { Remainder } from "./remainder";

export interface DataEntry {
  key: string;
  /** The entry's lines without indentation, leading dash and trailing comma. */
  lines: string[];
  hasComma: boolean;
  /** Whether its indentation shows that all its lines belong to it. */
  isNested: boolean;
  /** The index of its first line in the whole text. */
  start: number;
}

export interface DataEdits {
  /** `parent` is the nearest key that the entry is nested in, or the empty string. */
  removed: Array<DataEntry & { parent: string }>;
  added: DataEntry[];
  /** Pairs of entries with different keys, whose values are equal or mostly so. */
  renamed: Array<[old: DataEntry, next: DataEntry]>;
  reordered: Array<{ path: string; old: string[]; next: string[] }>;
  /** The two texts without all of the above. */
  oldLines: string[];
  newLines: string[];
}

type EntrySides = [DataEntry[], DataEntry[]];

export const valueText = ({ key, lines }: DataEntry): string => lines.join("\n").slice(key.length);

const LONGEST_COMPARED = 100_000;

function areMostlyEqual(...entries: [DataEntry, DataEntry]): boolean {
  const [old, next] = entries.map((entry) => wordsIn(valueText(entry).slice(0, LONGEST_COMPARED)));
  return similarity(old as Words, next as Words) >= 0.5;
}

/** A removed and an added key are a rename if their values are equal, or are the only two left and mostly equal. */
function findKeyRenames(removed: DataEntry[], added: DataEntry[]): DataEdits["renamed"] {
  const byValue = groupBy(added, valueText);
  const renames = [...groupBy(removed, valueText)].flatMap(([value, olds]) => {
    const news = byValue.get(value) ?? [];
    const keysOf = (entries: DataEntry[]): string[] => entries.map(({ key }) => key);
    return pairLines(keysOf(olds), keysOf(news)).map(([o, n]) => [olds[o], news[n]] as [DataEntry, DataEntry]);
  });
  const paired = new Set(renames.flat());
  const [[old, ...olds], [next, ...news]] = [removed, added].map((all) =>
    all.filter((each) => !paired.has(each)),
  ) as EntrySides;
  const isLastPair = old && next && olds.length + news.length === 0 && areMostlyEqual(old, next);
  return isLastPair ? [...renames, [old, next]] : renames;
}

/** Whether a level is an empty `{}`: after a key, after a dash, or as the whole text. */
function isEmptyObject({ lines, parent, blocks: [first, second] }: Level): boolean {
  if (first === undefined) return parent !== undefined && /\{\},?$/.test(lines[parent.start]?.slice(-3) ?? "");
  const startsLine = parent === undefined || parent.start === first.start;
  return startsLine && second === undefined && lines[first.start]?.slice(first.column) === "{}";
}

/** The entries of a level whose keys the other level lacks. */
function onlyIn(level: Level, own: Map<string, Block>, other: Map<string, Block>): Map<Block, DataEntry> {
  const entries = new Map<Block, DataEntry>();
  for (const [key, block] of own) {
    if (other.has(key)) continue;
    const [lines, hasComma] = [linesOfBlock(level, block), level.hasCommas];
    entries.set(block, { key, lines, hasComma, isNested: isFullyIndented(level, block), start: block.start });
  }
  return entries;
}

function holdsOneOf(outer: readonly DataEntry[], inner: readonly DataEntry[]): boolean {
  if (inner.length === 0) return false;
  const bare = (line = ""): string => line.trimStart().replace(/^- |,$/g, "");
  const nested = new Set(outer.flatMap(({ lines }) => lines.slice(1).map(bare)));
  return inner.some(({ lines }) => nested.has(bare(lines[0])));
}

/** Returns undefined if no key and no order has changed. */
export function findDataEdits(oldLines: readonly string[], newLines: readonly string[]): DataEdits | undefined {
  const found: Omit<DataEdits, "oldLines" | "newLines"> = { removed: [], added: [], renamed: [], reordered: [] };
  let rests: [Remainder, Remainder] | undefined;
  const remove = (side: 0 | 1, level: Level, blocks: Iterable<Block>, collapses?: boolean): void => {
    rests ??= [new Remainder(oldLines), new Remainder(newLines)];
    rests[side].remove(level, new Set(blocks), collapses);
  };
  walkLevels(oldLines, newLines, (old, next, steps) => {
    const [wasEmpty, isEmpty] = [isEmptyObject(old), isEmptyObject(next)];
    const isAligned = old.blocks[0]?.column === next.blocks[0]?.column && old.hasCommas === next.hasCommas;
    if (!isAligned && !wasEmpty && !isEmpty) return true;
    const range = reorderedRange(old, next);
    if (range) {
      const [olds, news] = [old.blocks.slice(...range), next.blocks.slice(...range)];
      const contents = (level: Level, blocks: Block[]): string[] =>
        blocks.flatMap((block) => linesOfBlock(level, block));
      found.reordered.push({ path: formatPath(steps), old: contents(old, olds), next: contents(next, news) });
      remove(0, old, olds);
      remove(1, next, news);
      return false;
    }
    const [olds, news] = [wasEmpty ? new Map() : blocksByKey(old), isEmpty ? new Map() : blocksByKey(next)];
    if (!olds || !news) return true;
    const [removed, added] = [onlyIn(old, olds, news), onlyIn(next, news, olds)];
    if (removed.size + added.size === 0) return true;
    const renames = findKeyRenames([...removed.values()], [...added.values()]);
    const paired = new Set(renames.flat());
    const [gone, come] = [removed, added].map((all) =>
      [...all.values()].filter((each) => !paired.has(each)),
    ) as EntrySides;
    // Entries that were wrapped in a new one, or unwrapped, compare better by line.
    if (holdsOneOf(come, gone) || holdsOneOf(gone, come)) return true;
    for (const rename of renames) found.renamed.push(rename);
    const parent = steps.findLast((step) => typeof step === "string") ?? "";
    for (const entry of gone) found.removed.push({ ...entry, parent });
    for (const entry of come) found.added.push(entry);
    remove(0, old, removed.keys(), isEmpty);
    remove(1, next, added.keys(), wasEmpty);
    return !wasEmpty && !isEmpty;
  });
  return rests && { ...found, oldLines: rests[0].lines(), newLines: rests[1].lines() };
}
