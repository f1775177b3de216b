// Finds the words in which the versions of a text differ.

import { escapeRegExp } from "../../base/wildcards";
import { TIMESTAMP, UUID } from "../../redact/scrub";
import { isWholly } from "./ready-made";

/**
 * A part of a line that varies, with the stable text before and after it, up to the next spot or the end of the line.
 */
export interface Spot {
  before: string;
  after: string;
  startsLine: boolean;
  endsLine: boolean;
  /** The source of a regular expression that matches the varying part. `label` names its placeholder. */
  pattern: string;
  label: "number" | "id" | "time";
}

const TOKENS = [new RegExp(`${TIMESTAMP.source}|[\\w.+-]+|[^]`, "g"), /\S+|\s+/g];
const HEX = "[\\da-f]+";
/**
 * The alphabets of random words, from narrow to wide: hex, base 36, base64url, any base64, a dotted token, and
 * anything.
 */
const ALPHABETS = [HEX, "[\\da-z]+", "[\\w-]+", "[\\w+/-]+", "[\\w.+-]+", "\\S+"];
/** Samples shorter than this in total can miss a whole part of their alphabet by chance. */
const ENOUGH_CHARACTERS = 16;
/**
 * A missing value shows in a text as one of these words. The wider alphabets would accept it as another random word.
 */
const NOT_MISSING = "(?!undefined|null|NaN)";

const allEqual = (texts: ReadonlyArray<string | undefined>): boolean => texts.every((text) => text === texts[0]);

/**
 * The pattern for all the words that the samples' generator can make, and not only for the characters that the samples
 * happen to have: three base64url tokens often have no `-`, and the fourth does.
 */
function alphabetOf(samples: readonly string[], isInPath: boolean): string | undefined {
  const all = samples.join("");
  const isUrlSafe = isInPath || /[_-]/.test(all) || all.length < ENOUGH_CHARACTERS;
  return ALPHABETS.slice(all.length < ENOUGH_CHARACTERS ? 2 : 0).find(
    (each) => (isUrlSafe || each !== "[\\w-]+") && samples.every((sample) => isWholly(new RegExp(each), sample)),
  );
}

/** Splits the versions of one word into a common start, a common end, and a pattern for the part between. */
function splitWord(
  words: readonly string[],
  isInPath: boolean,
): ({ head: string; tail: string } & Pick<Spot, "pattern" | "label">) | undefined {
  const [first = ""] = words;
  if (words.every((word) => isWholly(TIMESTAMP, word))) {
    const pattern = escapeRegExp(first).replace(/\d+|[A-Za-z]{3,}/g, (run) => (/\d/.test(run) ? "\\d+" : "\\w+"));
    return { head: "", tail: "", pattern, label: "time" };
  }
  if (words.every((word) => isWholly(UUID, word))) return { head: "", tail: "", pattern: "[\\w-]{36}", label: "id" };
  const numbers = words.map((word) => /^(\D*)(\d+(?:\.\d+)?)(\D*)$/.exec(word));
  const [, head = "", , tail = ""] = numbers[0] ?? [];
  if (numbers.every((number) => number?.[1] === head && number[3] === tail)) {
    const pattern = numbers.some((number) => number?.[2]?.includes(".")) ? "\\d+(?:\\.\\d+)?" : "\\d+";
    return { head, tail, pattern, label: "number" };
  }
  // Only whole parts with no digit count as shared: random words can start alike by chance.
  const cuts = [...first.matchAll(/[\W_]/g)].map(({ index }) => index);
  const shared = (parts: string[], has: (word: string, part: string) => boolean): string =>
    parts.find((part) => !/\d/.test(part) && words.every((word) => has(word, part))) ?? "";
  const start = shared(cuts.map((at) => first.slice(0, at + 1)).reverse(), (word, part) => word.startsWith(part));
  const end = shared(
    cuts.map((at) => first.slice(at)),
    (word, part) => word.slice(start.length).endsWith(part),
  );
  const middles = words.map((word) => word.slice(start.length, word.length - end.length));
  const pattern = alphabetOf(middles, isInPath);
  if (pattern === undefined) return undefined;
  const needsGuard = pattern !== HEX && middles.every((middle) => new RegExp(`^${NOT_MISSING}`).test(middle));
  return { head: start, tail: end, pattern: needsGuard ? NOT_MISSING + pattern : pattern, label: "id" };
}

function spotsBy(tokens: RegExp, lines: readonly string[]): Spot[] | undefined {
  const split = lines.map((line) => line.match(tokens) ?? []);
  if (split.some(({ length }) => length !== split[0]?.length)) return undefined;
  const spots: Spot[] = [];
  let between = "";
  for (const [index, word] of (split[0] ?? []).entries()) {
    const words = split.map((each) => each[index] as string);
    if (allEqual(words)) {
      between += word;
      continue;
    }
    const parts = words.some((each) => each.length > 1000)
      ? undefined
      : splitWord(words, between.endsWith("/") || split[0]?.[index + 1] === "/");
    if (parts === undefined) return undefined;
    const { head, tail, pattern, label } = parts;
    Object.assign(spots.at(-1) ?? {}, { after: between + head, endsLine: false });
    spots.push({ before: between + head, after: "", startsLine: spots.length === 0, endsLine: true, pattern, label });
    between = tail;
  }
  Object.assign(spots.at(-1) ?? {}, { after: between });
  return spots;
}

/** The spots of the first line that differs. Empty for equal texts, and undefined if more than single words differ. */
export function firstSpots(texts: readonly string[]): Spot[] | undefined {
  const lines = texts.map((text) => text.split("\n"));
  // Lines that only changed places would look like words that vary.
  const sorted = lines.map((each) => each.toSorted().join("\n"));
  if (allEqual(texts)) return [];
  if (allEqual(sorted) || lines.some(({ length }) => length !== lines[0]?.length)) return undefined;
  const index = lines[0]?.findIndex((_, at) => !allEqual(lines.map((each) => each[at]))) as number;
  const versions = lines.map((each) => each[index] as string);
  return TOKENS.map((tokens) => spotsBy(tokens, versions)).find(Boolean);
}
