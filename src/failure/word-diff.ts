import { diff } from "../host/libraries";

/** A piece of a line. `changed` marks the words that its counterpart lacks. */
export interface Span {
  text: string;
  changed: boolean;
}

const LONGEST = 25_000;
const MOST_EDITS = 40;
const WORD_TOKENS = /[\p{L}\p{M}\p{N}_]+|./gsu;

export function commonPrefixLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  // The cut must not split a surrogate pair.
  return /[\ud800-\udbff]/.test(a[length - 1] ?? "") ? length - 1 : length;
}

/** The length of the lines' common end, which starts no earlier than at `from`. */
export function commonSuffixLength(a: string, b: string, from: number): number {
  const most = Math.min(a.length, b.length) - from;
  let length = 0;
  while (length < most && a.charCodeAt(a.length - length - 1) === b.charCodeAt(b.length - length - 1)) length++;
  return length;
}

/** Marks the words that differ between two lines. Lines that have little in common get no marks. */
export function diffWords(oldLine: string, newLine: string): [Span[], Span[]] {
  const unmarked: [Span[], Span[]] = [[{ text: oldLine, changed: false }], [{ text: newLine, changed: false }]];
  if (oldLine.length > LONGEST || newLine.length > LONGEST) return unmarked;
  const [olds, news]: [string[], string[]] = [oldLine.match(WORD_TOKENS) ?? [], newLine.match(WORD_TOKENS) ?? []];
  const known = new Set(olds);
  if (!news.some((word) => known.has(word) && /\S/.test(word))) return unmarked;
  const parts = diff().diffArrays(olds, news, { maxEditLength: MOST_EDITS });
  if (!parts?.some((part) => !part.added && !part.removed && /\S/.test(part.value.join("")))) return unmarked;
  const side = (other: "added" | "removed"): Span[] =>
    parts
      .filter((part) => !part[other])
      .map((part) => ({ text: part.value.join(""), changed: part.added || part.removed }));
  return [side("added"), side("removed")];
}
