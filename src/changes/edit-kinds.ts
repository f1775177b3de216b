// The kinds of edit, each with its identity and its description.

import { plural, visible } from "../failure/visible";
import { commonPrefixLength, commonSuffixLength } from "../failure/word-diff";
import { type ChangeEdit, shortKey, type WiderEdit } from "./edit";

const LONGEST = 40;

export const hasWord = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);

export function clipped(text: string): string {
  const characters = [...text.slice(0, 2 * LONGEST + 2)];
  return visible(characters.length > LONGEST ? `${characters.slice(0, LONGEST - 1).join("")}…` : text);
}

const quoted = (text: string): string => (text.includes('"') ? `‹${text}›` : `"${text}"`);

/** Words need no quotes. Text that starts or ends with a blank or punctuation gets them. */
function quoteIfNeeded(text: string): string {
  const short = clipped(text);
  return /^[-…]?[\p{L}\p{N}_](?:[^,]*[\p{L}\p{M}\p{N}_…])?$/u.test(short) ? short : quoted(short);
}

/** `a → b`, `b added` or `a removed`. Two long texts are cut so that their first difference shows. */
function describeReplacement(from: string, to: string, show = quoteIfNeeded): string {
  if (from === "" || to === "") return `${show(from + to)} ${from === "" ? "added" : "removed"}`;
  const common = commonPrefixLength(from, to);
  const start = common > LONGEST - 10 && Math.max(from.length, to.length) > LONGEST ? common - 10 : 0;
  return [from, to].map((text) => show(start > 0 ? `…${text.slice(start, start + 2 * LONGEST)}` : text)).join(" → ");
}

const IDENTIFIER = /^[\p{L}_][\p{L}\p{M}\p{N}_]{0,200}$/u;

/** If one affix replaces another, the identifiers must share this many characters, or the match may be chance. */
const SHORTEST_STEM = 3;

function affixOf(from: string, to: string): WiderEdit | undefined {
  if (!IDENTIFIER.test(from) || !IDENTIFIER.test(to)) return undefined;
  const [head, tail] = [commonPrefixLength(from, to), commonSuffixLength(from, to, 0)];
  const [side, stem] = tail >= head ? ["prefix", tail] : ["suffix", head];
  const [old = "", next = ""] = [from, to].map((word) =>
    side === "prefix" ? word.slice(0, word.length - stem) : word.slice(stem),
  );
  if (old !== "" && next !== "" && (stem < SHORTEST_STEM || /^\d+$/.test(old + next))) return undefined;
  const describe = (): string => `${side} ${describeReplacement(old, next, (text) => `"${clipped(text)}"`)}`;
  return { kind: "affix", id: shortKey(side, old, next), describe, identifier: from };
}

/**
 * An edit that replaces words. `key` is the key before a number or constant. `place` is any other context that tells
 * this edit apart from one with the same words.
 */
export const wordEdit = (from: string, to: string, key?: string, place?: string): ChangeEdit => ({
  id: shortKey("words", from, to, key, place),
  describe: () => clipped(key ?? "") + describeReplacement(from, to),
  carriesOver: hasWord(from) || hasWord(to),
  wider: key === undefined && place === undefined ? affixOf(from, to) : undefined,
});

const moreLines = ({ length }: readonly string[]): string =>
  length > 1 ? ` and ${plural(length - 1, "more line")}` : "";

export function linesEdit(verb: "added" | "removed", lines: readonly string[], place?: string): ChangeEdit {
  const [first = ""] = lines;
  return {
    id: shortKey(verb, lines.join("\n"), place),
    describe: () => `${first === "" ? "an empty line" : quoteIfNeeded(first)}${moreLines(lines)} ${verb}`,
    carriesOver: lines.some(hasWord),
  };
}

export const finalNewline = (verb: "added" | "removed"): ChangeEdit => ({
  id: `final newline ${verb}`,
  describe: () => `a final newline ${verb}`,
  carriesOver: false,
});

export const INDENTATION: ChangeEdit = { id: "indentation", describe: () => "indentation changed", carriesOver: false };

/** Its id equals that of `linesEdit` for the same lines, so it also groups with texts that cannot be read as data. */
export const addedKey = (key: string, lines: readonly string[], hasComma: boolean): ChangeEdit => ({
  id: shortKey("added", lines.join("\n") + (hasComma ? "," : ""), undefined),
  describe: () => `${clipped(lines[0] as string)}${moreLines(lines)} added`,
  carriesOver: true,
  wider: {
    kind: "added key",
    id: shortKey("added key", key),
    describe: () => `key ${clipped(key)} added with different values`,
  },
});

/** The removed value is normally not part of the edit. Pass `value` if its lines may not all belong to the key. */
export const removedKey = (key: string, value?: string): ChangeEdit => ({
  id: shortKey("removed key", key, value),
  describe: () => `key ${clipped(key)} removed`,
  carriesOver: true,
});

/**
 * A further edit of a snapshot that loses one key under several parents. Without it, a snapshot that also loses
 * `acl.role` would look like those that only lose `role`. The top level is the empty string.
 */
export const removedFromSeveral = (key: string, parents: readonly string[]): ChangeEdit => ({
  id: shortKey("removed from several", key, ...parents),
  describe: () => `key ${clipped(key)} removed from ${clipped(parents.map((name) => name || "the top").join(" and "))}`,
  carriesOver: true,
});
