// The shape of a changed line. `private → public` in a label and in an access rule is one edit, but a reviewer must see
// both. Lines have the same shape if they make the same edits in the same kind of place, and a screen shows one line of
// each shape first.

import { keyAtStart } from "../failure/blocks";
import { keyNameBefore } from "./edit-context";
import type { WordReplacement } from "./replacements";

/** The first word of a line, without digits, so that `row1` and `row2` are alike. */
export const firstWord = (text: string): string => /\p{L}[\p{L}\p{M}_]*/u.exec(text.slice(0, 200))?.[0] ?? "";

/** A line's punctuation, with each run of words and blanks as one letter. */
export const skeletonOf = (line: string): string => line.slice(0, 200).replace(/[\p{L}\p{M}\p{N}_ ]+/gu, "w");

/** The key before a replacement or else the line's first word, and the punctuation on both sides of it. */
export function placeInLine(line: string, { from, at }: WordReplacement): string {
  const neighbours = `${line[at - 1] ?? ""} ${line[at + from.length] ?? ""}`.replace(/[\p{L}\p{N}\s"']/gu, "");
  return `${keyNameBefore(line, at)?.replace(/\d+/g, "") ?? firstWord(line.slice(0, at))} ${neighbours}`;
}

/**
 * An entry, an item or a lone word means little without the line that it is nested in. Returns that line and a label.
 */
export function parentInShape(line: string, parent: () => string): [parent: string, label: string] {
  const isData = keyAtStart(line) !== undefined || /^(?:- |"?[\p{L}\p{N}_]+"?,?$)/u.test(line.slice(0, 200));
  return isData ? [parent(), ` in ${firstWord(parent())}`] : ["", ""];
}
