import { diff } from "../host/libraries";

/** A piece of a line. `changed` marks the words that its counterpart lacks. */
export interface Span {
  text: string;
  changed: boolean;
}

const LONGEST = 2000;
const MOST_EDITS = 40;
const WORDS = /[\p{L}\p{M}\p{N}_]+|./gsu;

export function commonPrefixLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  // Never between the halves of a surrogate pair.
  return /[\ud800-\udbff]/.test(a[length - 1] ?? "") ? length - 1 : length;
}

/** Marks the words that differ between two lines. Lines that have little in common get no marks. */
export function diffWords(oldLine: string, newLine: string): [Span[], Span[]] {
  const unmarked: [Span[], Span[]] = [[{ text: oldLine, changed: false }], [{ text: newLine, changed: false }]];
  if (oldLine.length > LONGEST || newLine.length > LONGEST) return unmarked;
  const words = (line: string): string[] => line.match(WORDS) ?? [];
  const parts = diff().diffArrays(words(oldLine), words(newLine), { maxEditLength: MOST_EDITS });
  if (!parts?.some((part) => !part.added && !part.removed && /\S/.test(part.value.join("")))) return unmarked;
  const side = (other: "added" | "removed"): Span[] =>
    parts
      .filter((part) => !part[other])
      .map((part) => ({ text: part.value.join(""), changed: part.added || part.removed }));
  return [side("added"), side("removed")];
}
