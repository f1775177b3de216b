// The kinds of edit: when two are the same, and how each reads.

import { plural, visible } from "../failure/visible";
import { commonPrefixLength, commonSuffixLength } from "../failure/word-diff";
import { type Edit, shortKey, type WiderEdit } from "./edit";

const LONGEST = 40;

export const hasWord = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);

export function clipped(text: string): string {
  const characters = [...text.slice(0, 2 * LONGEST + 2)];
  return visible(characters.length > LONGEST ? `${characters.slice(0, LONGEST - 1).join("")}…` : text);
}

const quoted = (text: string): string => (text.includes('"') ? `‹${text}›` : `"${text}"`);

/** Words need no quotes. Text that starts or ends with a blank or punctuation gets them. */
function shown(text: string): string {
  const short = clipped(text);
  return /^[-…]?[\p{L}\p{N}_](?:[^,]*[\p{L}\p{M}\p{N}_…])?$/u.test(short) ? short : quoted(short);
}

/** `a → b`, `b added` or `a removed`. Two long texts are cut so that their first difference shows. */
function replacement(from: string, to: string, show = shown): string {
  if (from === "" || to === "") return `${show(from + to)} ${from === "" ? "added" : "removed"}`;
  const common = commonPrefixLength(from, to);
  const start = common > LONGEST - 10 && Math.max(from.length, to.length) > LONGEST ? common - 10 : 0;
  return [from, to].map((text) => show(start > 0 ? `…${text.slice(start, start + 2 * LONGEST)}` : text)).join(" → ");
}

const IDENTIFIER = /^[\p{L}_][\p{L}\p{M}\p{N}_]{0,200}$/u;

/** Where one affix replaces another, the identifiers must share this many characters, or the match may be chance. */
const SHORTEST_STEM = 3;

function affixOf(from: string, to: string): WiderEdit | undefined {
  if (!IDENTIFIER.test(from) || !IDENTIFIER.test(to)) return undefined;
  const [head, tail] = [commonPrefixLength(from, to), commonSuffixLength(from, to, 0)];
  const [side, stem] = tail >= head ? ["prefix", tail] : ["suffix", head];
  const [old = "", next = ""] = [from, to].map((word) =>
    side === "prefix" ? word.slice(0, word.length - stem) : word.slice(stem),
  );
  if (old !== "" && next !== "" && (stem < SHORTEST_STEM || /^\d+$/.test(old + next))) return undefined;
  const describe = (): string => `${side} ${replacement(old, next, (text) => `"${clipped(text)}"`)}`;
  return { kind: "affix", id: shortKey(side, old, next), describe, identifier: from };
}

/** `key` is the key before a bare value, and `place` whatever else sets the edit apart from one with the same words. */
export const wordEdit = (from: string, to: string, key?: string, place?: string): Edit => ({
  id: shortKey("words", from, to, key, place),
  describe: () => clipped(key ?? "") + replacement(from, to),
  carriesOver: hasWord(from) || hasWord(to),
  wider: key === undefined && place === undefined ? affixOf(from, to) : undefined,
});

const moreLines = ({ length }: readonly string[]): string =>
  length > 1 ? ` and ${plural(length - 1, "more line")}` : "";

export function linesEdit(verb: "added" | "removed", lines: readonly string[], place?: string): Edit {
  const [first = ""] = lines;
  return {
    id: shortKey(verb, lines.join("\n"), place),
    describe: () => `${first === "" ? "an empty line" : shown(first)}${moreLines(lines)} ${verb}`,
    carriesOver: lines.some(hasWord),
  };
}

export const finalNewline = (verb: "added" | "removed"): Edit => ({
  id: `final newline ${verb}`,
  describe: () => `a final newline ${verb}`,
  carriesOver: false,
});

export const INDENTATION: Edit = { id: "indentation", describe: () => "indentation changed", carriesOver: false };

/** Its id equals that of `linesEdit` for the same lines, so it also groups with texts that cannot be read as data. */
export const addedKey = (key: string, lines: readonly string[], hasComma: boolean): Edit => ({
  id: shortKey("added", lines.join("\n") + (hasComma ? "," : ""), undefined),
  describe: () => `${clipped(lines[0] as string)}${moreLines(lines)} added`,
  carriesOver: true,
  wider: {
    kind: "added key",
    id: shortKey("added key", key),
    describe: () => `key ${clipped(key)} added with different values`,
  },
});

/** The removed value is normally no part of the edit. Pass `value` where its lines may not all belong to the key. */
export const removedKey = (key: string, value?: string): Edit => ({
  id: shortKey("removed key", key, value),
  describe: () => `key ${clipped(key)} removed`,
  carriesOver: true,
});
