// Finds the context of an edit to a number or constant: `1 → 2` under `retries` and under `price` are different edits.

import { memoizedWeakly } from "../base/memoized";

const WORDS = /[\p{L}\p{M}\p{N}_]+/gu;
const BARE_WORD = /^(?:\d|(?:true|false|null|undefined|nan|inf|infinity)$)/i;

/** Matches a terminal colour code, either raw or as JSON and JavaScript escape it. */
export const COLOR_CODE = /(?:\p{Cc}|\\u001[bB]|\\x1[bB])\[[\d;]{0,40}m/u;

/** A key or an attribute with its `:` or `=`, in quotes or not. */
const KEYS = /[\p{L}_$][\p{L}\p{M}\p{N}_$.-]*(?: [\p{L}\p{M}\p{N}_$.-]+)*\\?["']? ?[:=]/gu;

/** How far to look, in characters of a line and in lines around it. */
const REACH = 120;
const MOST_LINES = 2000;

/** Whether the text has numbers or constants such as `true`, and no other word. */
export function isBare(text: string): boolean {
  if (COLOR_CODE.test(text)) return false;
  let hasWord = false;
  for (const [word] of text.matchAll(WORDS)) {
    if (!BARE_WORD.test(word)) return false;
    hasWord = true;
  }
  return hasWord;
}

export const indentOf = (line: string): string => /^[ \t]*/.exec(line)?.[0] ?? "";

const withoutQuotes = (text: string): string => text.replace(/\\?["']/g, "");

function lastKeyBefore(line: string, at: number): RegExpExecArray | undefined {
  const before = line.slice(Math.max(0, at - REACH), at);
  return /[:=]/.test(before) ? [...before.matchAll(KEYS)].at(-1) : undefined;
}

/** The last key before `at`, such as `count:`. */
export function keyNameBefore(line: string, at: number): string | undefined {
  const key = lastKeyBefore(line, at);
  return key && withoutQuotes(key[0]);
}

/** The line from the last key before `at` up to there, such as `count: `. */
export function keyBefore(line: string, at: number): string | undefined {
  const key = lastKeyBefore(line, at);
  return key && withoutQuotes(key.input.slice(key.index));
}

/** The part of a line around `at`. */
export function textAround(line: string, at: number): string {
  return line
    .slice(Math.max(0, at - REACH), at + REACH)
    .trim()
    .replace(/,$/, "");
}

function findParents(lines: readonly string[]): Array<string | undefined> {
  const open: Array<{ depth: number; line: string }> = [];
  return lines.map((line) => {
    // YAML lets the items of a list stand right under their key.
    const depth = indentOf(line).length + Number(line.trimStart().startsWith("- "));
    const parent = open.findLastIndex((each) => each.depth < depth);
    // A line with no word, such as the `>` of a long tag, belongs to the one that opened its depth.
    if (/[\p{L}\p{N}]/u.test(line)) open.splice(parent + 1, open.length, { depth, line });
    return open[parent]?.line;
  });
}

const parentsOf = memoizedWeakly(findParents);

/** The nearest line with a word that the line at `index` is nested in, such as the key of its list. */
export function parentLine(lines: readonly string[], index: number): string {
  return withoutQuotes(textAround(parentsOf(lines)[index]?.trim() ?? "", 0));
}

/**
 * Whether added or removed lines start at the same depth as a neighbouring line, so that their indentation can be
 * ignored.
 */
export function linesUp(lines: readonly string[], start: number, end: number): boolean {
  const indent = indentOf(lines[start] as string);
  const hasNeighbour = (from: number, step: number): boolean => {
    for (let index = from; lines[index] !== undefined && Math.abs(index - from) < MOST_LINES; index += step) {
      const line = lines[index] as string;
      if (line.trim() !== "" && indentOf(line).length <= indent.length) return indentOf(line) === indent;
    }
    return false;
  };
  return (
    lines.slice(start, end).every((line) => line.startsWith(indent) && line.trim() !== "") &&
    (hasNeighbour(start - 1, -1) || hasNeighbour(end, 1))
  );
}
