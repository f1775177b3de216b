// Changes single entries of a runner's `.snap` file, and leaves every other byte as it is.

import { Refusal } from "../base/refusal";
import { hexOf, lineEndingOf } from "../base/text-encoding";
import { lazyLibrary } from "../host/libraries";
import { type Edit, spliced } from "../inline/edit";
import { printBackticks } from "../inline/runner-literal";
import type { Dialect } from "./dialect";
import { entriesIn, type SnapFile } from "./snap-file";

const naturalCompare = lazyLibrary<(a: string, b: string) => number>("natural-compare");

const HEADER = /^\/\/ \w+ Snapshot v1\b.*/;

/** Replaces the text's header line with `header`, if it has one. Jest refuses the header of an earlier release. */
export const withNewerHeader = (text: string, header: string): string =>
  HEADER.test(header) ? text.replace(HEADER, () => header) : text;

export const headerOf = (text: string): string | undefined => HEADER.exec(text)?.[0];

function escapeControl(character: string): string {
  return character < "\x80" ? `\\x${hexOf(character, 2).toUpperCase()}` : `\\u${hexOf(character)}`;
}

function printerFor({ escapes }: Dialect, lineEnding: string, asciiOnly: boolean): (value: string) => string {
  return (value) => {
    const printed = printBackticks(value, lineEnding, asciiOnly);
    if (escapes === "dollars") return printed.replace(/\$(?!\{)/g, "\\$&");
    return escapes === "controls" ? printed.replace(/[\0-\x08\x0b\x0c\x0e-\x1f\u2028\u2029]/g, escapeControl) : printed;
  };
}

const jsonKey = (key: string): string =>
  JSON.stringify(key)
    .slice(1, -1)
    .replace(/`|\$\{/g, "\\$&");

/** The edits that insert new entries where the runner would. Existing entries are never reordered. */
function insertions({ text, entries }: SnapFile, added: Map<string, string>, dialect: Dialect): Edit[] {
  const { order } = dialect;
  const sortKey = dialect.keys === "json" ? jsonKey : String;
  const byCodeUnit = (a: string, b: string): number => (sortKey(a) < sortKey(b) ? -1 : 1);
  const compare = order === "natural" ? naturalCompare() : byCodeUnit;
  const keys = order === "appended" ? [...added.keys()] : [...added.keys()].sort(compare);
  const gap = lineEndingOf(text).repeat(2);
  const end = entries.at(-1)?.end ?? text.trimEnd().length;
  let next = order === "appended" ? entries.length : 0;
  return keys.map((key, index) => {
    while (next < entries.length && compare(entries[next]?.key as string, key) < 0) next++;
    const following = entries[next];
    if (following) return { start: following.start, end: following.start, text: added.get(key) + gap };
    return { start: end, end, text: (end === 0 && index === 0 ? "" : gap) + added.get(key) };
  });
}

/** Removes the entries with these keys. Returns null if no entry is left. */
export function withoutEntries(text: string, keys: ReadonlySet<string>): string | null {
  const entries = entriesIn(text);
  const lastKept = entries.findLastIndex(({ key }) => !keys.has(key));
  if (lastKept < 0) return null;
  // Each entry is removed with the blank line below it, or at the end of the file with the one above it.
  const edits = entries.flatMap(({ key, start, end }, index): Edit[] => {
    if (!keys.has(key)) return [];
    if (index < lastKept) while (/\s/.test(text.charAt(end))) end++;
    else while (/\s/.test(text.charAt(start - 1))) start--;
    return [{ start, end, text: "" }];
  });
  return spliced(text, edits);
}

/**
 * The text of a file with each key set to its string, or removed where that is null. Returns null if no entry is left.
 * A merge conflict across entries is repaired on the way, so markers remain only inside entries that are still disputed.
 */
export function withEntries(
  original: SnapFile,
  changes: ReadonlyMap<string, string | null>,
  dialect: Dialect,
  asciiOnly = false,
): string | null {
  const file = original.text.trim() === "" ? { ...original, text: `${dialect.header}\n` } : original;
  const print = printerFor(dialect, lineEndingOf(file.text), asciiOnly);
  const printKey = (key: string): string => (dialect.keys === "json" ? `\`${jsonKey(key)}\`` : print(key));
  const existing = new Map(file.entries.map((entry) => [entry.key, entry]));
  const wanted = new Map([...(file.merged ?? []), ...changes]);
  const [edits, added, removed] = [[] as Edit[], new Map<string, string>(), new Set<string>()];
  for (const [key, stored] of wanted) {
    const entry = existing.get(key);
    if (stored === null) removed.add(key);
    else if (entry) edits.push({ ...entry.literal, text: print(stored) });
    else added.set(key, `${dialect.object}[${printKey(key)}] = ${print(stored)}${dialect.semicolon ? ";" : ""}`);
  }
  const edited = spliced(file.text, [...edits, ...insertions(file, added, dialect)]);
  const text = removed.size > 0 ? withoutEntries(edited, removed) : edited;
  const written = new Map(entriesIn(text ?? "").map(({ key, stored }) => [key, stored]));
  if ([...wanted].every(([key, stored]) => (written.get(key) ?? null) === stored)) return text;
  throw new Refusal("the new entry would not read back as its text, so the file is left as it is");
}
