// Reads nested blocks off the indentation of any text. That finds the entries and items of YAML, JSON and pretty-format
// data without knowing the format, also inside other text. A wrong reading only makes a description less apt.

import type { PathStep } from "../value/path";
import { diffLists } from "./line-diff";
import { pairLines } from "./pair-lines";

/** A line with all that is nested in it, up to its closing bracket. `end` is excluded. */
export interface Block {
  start: number;
  end: number;
  /** Where its first line starts, which in YAML can be after the dashes of the items around it. */
  column: number;
  /** The key of an entry, as it is written. */
  key?: string;
}

/** The blocks that are directly nested in one block, or that make up the whole text. */
export interface Level {
  lines: readonly string[];
  parent?: Block;
  blocks: Block[];
  /** Whether they stand between brackets, and commas separate them. */
  hasCommas: boolean;
}

/** The key of YAML, JSON or pretty-format, or an attribute on a line of its own. */
const KEY =
  /^("(?:[^"\\]|\\.)*"|'[^']*'|[\p{L}\p{N}_$@./][\p{L}\p{M}\p{N}_$@./-]*(?: [\p{L}\p{M}\p{N}_-]+){0,3})(?::(?: |$)| => )|^([\w:.-]+)=["{]/u;
const LONGEST_KEY = 500;
const DEEPEST = 100;

/** The key that a text starts with, if any. A line that ends in `;`, such as a CSS declaration, has none. */
export function keyAtStart(text: string): string | undefined {
  const found = text.endsWith(";") ? null : KEY.exec(text.slice(0, LONGEST_KEY));
  return found?.[1] ?? found?.[2];
}

const columnOf = (line: string): number => line.search(/[^ \t]/);
const closes = (line: string, column: number): boolean => "}])".includes(line[column] ?? "x");

/** The last line of a multi-line string. pretty-format does not indent those lines, so they must be skipped. */
function lastLineOfString(lines: readonly string[], start: number, end: number): number {
  const line = lines[start] as string;
  if (!/^\s*"[^"]*": "/.test(line) || /(?<!: )",?$/.test(line)) return start;
  for (let index = start + 1; index < end; index++) if (lines[index]?.endsWith('",')) return index;
  return start;
}

function splitBlocks(lines: readonly string[], start: number, end: number, column: number): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  for (let index = start; index < end; index++) {
    const line = lines[index] as string;
    const own = columnOf(line);
    const isYamlTag = open === undefined && /^!\S+$/.test(line.slice(column, column + LONGEST_KEY));
    if (own < 0 || isYamlTag) continue;
    // YAML lets the items of a list stand right under their key.
    const continues = closes(line, own) || (open?.key !== undefined && line.startsWith("- ", own));
    if (open === undefined || (own === column && !continues)) {
      open = { start: index, end: index, column, key: keyAtStart(line.slice(column)) };
      blocks.push(open);
      index = lastLineOfString(lines, index, end);
    }
    open.end = index + 1;
  }
  return blocks;
}

function levelIn(lines: readonly string[], parent?: Block): Level {
  if (parent && lines[parent.start]?.startsWith("- ", parent.column)) {
    return { lines, parent, blocks: splitBlocks(lines, parent.start, parent.end, parent.column + 2), hasCommas: false };
  }
  let [start, end] = parent ? [parent.start + 1, parent.end] : [0, lines.length];
  const isClosed = parent !== undefined && start < end && closes(lines[end - 1] as string, parent.column);
  end -= Number(isClosed);
  while (start < end && columnOf(lines[start] as string) < 0) start++;
  const blocks = start < end ? splitBlocks(lines, start, end, columnOf(lines[start] as string)) : [];
  const hasCommas = isClosed && blocks.slice(0, -1).every((block) => lines[block.end - 1]?.endsWith(","));
  return { lines, parent, blocks, hasCommas };
}

/** Whether no line of a block is indented less than its first, as the lines of a string can be. */
export const isFullyIndented = ({ lines }: Level, { start, end, column }: Block): boolean =>
  lines.slice(start + 1, end).every((line) => line === "" || columnOf(line) >= column);

/** A block's lines without their indentation, leading dash and trailing comma, so that blocks can be compared. */
export function linesOfBlock(level: Level, block: Block): string[] {
  const { lines, hasCommas } = level;
  const depth = isFullyIndented(level, block) ? block.column : 0;
  const content = lines
    .slice(block.start, block.end)
    .map((line, index) => line.slice(index > 0 ? depth : block.column));
  if (hasCommas) content.push((content.pop() as string).replace(/,$/, ""));
  return content;
}

const blockTexts = (level: Level): string[] => level.blocks.map((block) => linesOfBlock(level, block).join("\n"));

/** A level's blocks by key. Undefined if a block has no key or a key repeats. */
export function blocksByKey({ blocks }: Level): Map<string, Block> | undefined {
  const entries = new Map(blocks.flatMap((block) => (block.key === undefined ? [] : [[block.key, block] as const])));
  return entries.size === blocks.length ? entries : undefined;
}

function counterparts(old: Level, next: Level): Array<[old: Block, next: Block, index: number]> {
  const [olds, news] = [blocksByKey(old), blocksByKey(next)];
  if (olds && news)
    return [...olds].flatMap(([key, block]) => (news.has(key) ? [[block, news.get(key) as Block, 0]] : []));
  if (old.blocks.length === 1 && next.blocks.length === 1)
    return [[old.blocks[0] as Block, next.blocks[0] as Block, 0]];
  const [before, after] = [blockTexts(old), blockTexts(next)];
  return diffLists(before, after).changes.flatMap(({ oldStart, oldEnd, newStart, newEnd }) =>
    pairLines(before.slice(oldStart, oldEnd), after.slice(newStart, newEnd)).map(([o, n]): [Block, Block, number] => [
      old.blocks[oldStart + o] as Block,
      next.blocks[newStart + n] as Block,
      newStart + n,
    ]),
  );
}

function stepToBlock({ key }: Block, index: number): PathStep {
  try {
    return key?.startsWith('"') ? (JSON.parse(key) as string) : (key ?? index);
  } catch {
    return key as string; // It is not JSON after all.
  }
}

/**
 * Calls `visit` for each pair of corresponding levels that differ, outermost first, with the path to them. `visit`
 * returns whether to descend into their blocks.
 */
export function walkLevels(
  oldLines: readonly string[],
  newLines: readonly string[],
  visit: (old: Level, next: Level, steps: PathStep[]) => boolean,
): void {
  const isSame = (a: Block, b: Block): boolean => {
    if (a.end - a.start !== b.end - b.start) return false;
    for (let n = 0; n < a.end - a.start; n++) if (oldLines[a.start + n] !== newLines[b.start + n]) return false;
    return true;
  };
  const walk = (old: Level, next: Level, steps: PathStep[]): void => {
    if (steps.length > DEEPEST || !visit(old, next, steps)) return;
    for (const [a, b, index] of counterparts(old, next)) {
      if (isSame(a, b)) continue;
      // The brackets around a whole value add no step to the path.
      const isWrapper = b.key === undefined && !next.hasCommas && !newLines[b.start]?.startsWith("- ", b.column);
      const inner = [levelIn(oldLines, a), levelIn(newLines, b)] as const;
      if (inner.some(({ blocks }) => blocks.length > 0))
        walk(...inner, isWrapper ? steps : [...steps, stepToBlock(b, index)]);
    }
  };
  walk(levelIn(oldLines), levelIn(newLines), []);
}

/** If two levels hold the same blocks in another order, the range of the blocks that are not in their old places. */
export function reorderedRange(old: Level, next: Level): [start: number, end: number] | undefined {
  if (old.blocks.length !== next.blocks.length || old.blocks.length < 2) return undefined;
  if (old.blocks.every(({ key }, index) => key !== undefined && key === next.blocks[index]?.key)) return undefined;
  const [before, after] = [blockTexts(old), blockTexts(next)];
  const differs = (text: string, index: number): boolean => text !== after[index];
  const [start, end] = [before.findIndex(differs), before.findLastIndex(differs) + 1];
  const [olds, news] = [before.slice(start, end).sort(), after.slice(start, end).sort()];
  return start >= 0 && olds.every((text, index) => text === news[index]) ? [start, end] : undefined;
}
