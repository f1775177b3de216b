// An edit in a few words that are safe to print.

import { plural, visible } from "../failure/visible";
import { commonPrefixLength } from "../failure/word-diff";
import type { Edit } from "./edits";

const LONGEST = 40;

function clipped(text: string): string {
  const characters = [...text.slice(0, 2 * LONGEST + 2)];
  return visible(characters.length > LONGEST ? `${characters.slice(0, LONGEST - 1).join("")}…` : text);
}

/** A word stands by itself. Quotes show where blanks and punctuation start and end. */
function shown(text: string): string {
  const short = clipped(text);
  return /^[-…]?[\p{L}\p{N}_](?:[^,]*[\p{L}\p{M}\p{N}_…])?$/u.test(short) ? short : `"${short}"`;
}

/** Two long texts are cut so that their first difference shows. */
function replacement(from: string, to: string): string {
  const common = commonPrefixLength(from, to);
  const start = common > LONGEST - 10 && Math.max(from.length, to.length) > LONGEST ? common - 10 : 0;
  const [before, after] = [from, to].map((text) =>
    shown(start > 0 ? `…${text.slice(start, start + 2 * LONGEST)}` : text),
  );
  return `${before} → ${after}`;
}

export function describeEdit({ kind, from, to, key = "", summary }: Edit): string {
  if (summary !== undefined) return summary;
  const verb = from === "" ? "added" : "removed";
  if (kind === "words") return clipped(key) + (from && to ? replacement(from, to) : `${shown(from + to)} ${verb}`);
  const [first = "", ...rest] = (from + to).slice(0, -1).split("\n");
  const more = rest.length > 0 ? ` and ${plural(rest.length, "more line")}` : "";
  return `${first === "" ? "an empty line" : shown(first)}${more} ${verb}`;
}
