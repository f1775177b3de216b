// Finds the words that were replaced in one changed line.

import { commonPrefixLength, commonSuffixLength } from "../failure/word-diff";
import { diff } from "../host/libraries";
import { COLOR_CODE } from "./edit-context";

export interface WordReplacement {
  /** Empty for an insertion. */
  from: string;
  /** Empty for a removal. */
  to: string;
  /** Where `from` starts in the old line. */
  at: number;
}

/** A number with its sign, fraction and unit; a word; a run of blanks; any other character. */
const TEXT_TOKENS = /(?<![\p{L}\p{N}_])-?\d+(?:\.\d+)*[\p{L}\p{M}\p{N}_]*|[\p{L}\p{M}\p{N}_]+|\s+|./u;

/** A terminal's colour code is a token of its own. Otherwise its `36m` would join the word that it colours. */
const TOKENS = new RegExp(`${COLOR_CODE.source}|${TEXT_TOKENS.source}`, "gsu");
const WORD = /[\p{L}\p{N}_]/u;

/** The search is quadratic in this number. With more edits, the whole differing part of the line is one replacement. */
const MOST_EDITS = 200;

/** Tokens take far more memory than their text, so a longer line is first cut to its differences and a margin. */
const [LONGEST, MARGIN] = [500_000, 1000];

type TokenRun = [from: string, to: string, isChanged: boolean];

/** Most lines only have words swapped in place, which takes no search. */
function runsInPlace(olds: string[], news: string[]): TokenRun[] | undefined {
  if (olds.length !== news.length) return undefined;
  const runs = olds.map((from, index): TokenRun => [from, news[index] as string, from !== news[index]]);
  return runs.every(([from, to, isChanged]) => !isChanged || (WORD.test(from) && WORD.test(to))) ? runs : undefined;
}

function searchRuns(olds: string[], news: string[]): TokenRun[] | undefined {
  if (olds.length === 0 || news.length === 0) return undefined;
  return diff()
    .diffArrays(olds, news, { maxEditLength: MOST_EDITS })
    ?.map(({ value, added, removed }) => [
      added ? "" : value.join(""),
      removed ? "" : value.join(""),
      added || removed,
    ]);
}

/** Making each replacement in `oldLine` gives exactly `newLine`: blanks count like any other text. */
export function replacementsBetween(oldLine: string, newLine: string): WordReplacement[] {
  if (Math.max(oldLine.length, newLine.length) <= LONGEST) return replacedTokens(oldLine, newLine);
  const prefix = commonPrefixLength(oldLine, newLine);
  const start = Math.max(0, prefix - MARGIN);
  const tail = Math.max(0, commonSuffixLength(oldLine, newLine, prefix) - MARGIN);
  const [from, to] = [oldLine.slice(start, oldLine.length - tail), newLine.slice(start, newLine.length - tail)];
  if (Math.max(from.length, to.length) > LONGEST) return [{ from, to, at: start }];
  return replacedTokens(from, to).map((each) => ({ ...each, at: start + each.at }));
}

function replacedTokens(oldLine: string, newLine: string): WordReplacement[] {
  const [allOlds, allNews]: [string[], string[]] = [oldLine.match(TOKENS) ?? [], newLine.match(TOKENS) ?? []];
  const shorter = Math.min(allOlds.length, allNews.length);
  let [head, tail, at] = [0, 0, 0];
  while (head < shorter && allOlds[head] === allNews[head]) at += (allOlds[head++] as string).length;
  while (head + tail < shorter && allOlds.at(-1 - tail) === allNews.at(-1 - tail)) tail++;
  const [olds, news] = [allOlds.slice(head, allOlds.length - tail), allNews.slice(head, allNews.length - tail)];

  const replacements: WordReplacement[] = [];
  let open: WordReplacement | undefined;
  const runs = runsInPlace(olds, news) ?? searchRuns(olds, news) ?? [[olds.join(""), news.join(""), true]];
  for (const [from, to, isChanged] of runs) {
    if (!isChanged) open = undefined;
    else if (open) [open.from, open.to] = [open.from + from, open.to + to];
    else {
      open = { from, to, at };
      replacements.push(open);
    }
    at += from.length;
  }
  return replacements;
}
