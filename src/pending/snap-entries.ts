// Changes single entries of a Jest or Vitest `.snap` file. Such a file is a script, which is parsed here and never run.

import type { Node } from "@babel/types";
import { Refusal } from "../base/refusal";
import { decodeText, encodeText, lineEndingOf, withLineFeeds } from "../base/text-encoding";
import { lazyLibrary } from "../host/libraries";
import { applyEdits, type Edit } from "../inline/edit";
import { endOf, startOf, stringValue } from "../inline/parse";
import { printBackticks, unpadded } from "../inline/runner-literal";
import { SourceFile } from "../inline/source-file";
import type { FilePatch } from "./patch";

/** The order in which both runners write their keys. */
const naturalCompare = lazyLibrary<(a: string, b: string) => number>("natural-compare");

const HEADER = /^\/\/ (?:Jest|Vitest) Snapshot v1\b.*/;

interface SnapEntry {
  key: string;
  stored: string;
  statement: Node;
  literal: Node;
}

function entriesIn(source: SourceFile): SnapEntry[] {
  return source.ast.program.body.map((statement) => {
    const assignment = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    if (assignment?.type === "AssignmentExpression" && assignment.operator === "=") {
      const { left, right: literal } = assignment;
      const isExport =
        left.type === "MemberExpression" && left.object.type === "Identifier" && left.object.name === "exports";
      const [key, stored] = [isExport ? stringValue(left.property) : undefined, stringValue(literal)];
      if (key !== undefined && stored !== undefined) return { key, stored, statement, literal };
    }
    throw new Refusal(`line ${source.lineAt(startOf(statement))} is not a snapshot: mend the file by hand`);
  });
}

/** Of two entries with one key, the later counts. */
const byKey = (entries: readonly SnapEntry[]): Map<string, SnapEntry> =>
  new Map(entries.map((entry) => [entry.key, entry]));

const parse = (file: string, bytes: Uint8Array = new Uint8Array()): SourceFile =>
  new SourceFile(file, decodeText(bytes), { withTokens: false });

/** The string that a patch gives its entry. */
export const storedBy = (patch: FilePatch): string =>
  withLineFeeds(patch.entry?.padded ? `\n${patch.new}\n` : patch.new);

const known = new WeakMap<SourceFile, Map<string, string>>();

/** The string of each entry in a file. */
export function storedEntries(source: SourceFile): ReadonlyMap<string, string> {
  if (!known.has(source)) known.set(source, new Map(entriesIn(source).map(({ key, stored }) => [key, stored])));
  return known.get(source) as Map<string, string>;
}

/** The edits that put new entries where the runner would. A file that is out of order stays so. */
function insertions(source: SourceFile, entries: readonly SnapEntry[], added: Map<string, string>): Edit[] {
  const [compare, lineEnding] = [naturalCompare(), lineEndingOf(source.text)];
  const gap = lineEnding + lineEnding;
  const last = entries.at(-1);
  const end = last ? endOf(last.statement) : source.text.trimEnd().length;
  let next = 0;
  return [...added.keys()].sort(compare).map((key) => {
    while (next < entries.length && compare((entries[next] as SnapEntry).key, key) < 0) next++;
    const following = entries[next];
    const start = following ? startOf(following.statement) : end;
    return { start, end: start, text: following ? added.get(key) + gap : gap + added.get(key) };
  });
}

/** The file with the patches' entries; nothing if it has them already. Each patch that cannot be applied gets a reason. */
export function withEntries(
  file: string,
  current: Uint8Array | undefined,
  patches: readonly FilePatch[],
  refuse: (patch: FilePatch, reason: string) => void,
): Uint8Array | undefined {
  const header = patches[0]?.entry?.header ?? "";
  let source = parse(file, current);
  if (source.text.trim() === "") source = parse(file, encodeText({ ...source.content, text: `${header}\n` }));
  const entries = entriesIn(source);
  const [existing, lineEnding] = [byKey(entries), lineEndingOf(source.text)];
  const print = (value: string): string => printBackticks(value, lineEnding, source.content.encoding === "legacy");
  const [edits, added, wanted] = [[] as Edit[], new Map<string, string>(), new Map<string, string>()];
  for (const patch of patches) {
    const [key, stored] = [patch.name, storedBy(patch)];
    const entry = existing.get(key);
    if ((wanted.get(key) ?? entry?.stored) === stored) continue;
    if (wanted.has(key) || (entry ? unpadded(entry.stored) : null) !== patch.old) {
      const event = entry === undefined && !wanted.has(key) ? "deleted" : patch.old === null ? "created" : "changed";
      refuse(patch, `its entry was ${event} since the patch was made: run the tests again`);
      continue;
    }
    wanted.set(key, stored);
    if (entry) edits.push({ start: startOf(entry.literal), end: endOf(entry.literal), text: print(stored) });
    else added.set(key, `exports[${print(key)}] = ${print(stored)};`);
  }
  if (wanted.size === 0) return undefined;
  // Under --ci, Jest refuses a file that has the header of an earlier release.
  const oldHeader = HEADER.exec(source.text)?.[0];
  if (oldHeader !== undefined) edits.push({ start: 0, end: oldHeader.length, text: header });
  const result = applyEdits(source, [...edits, ...insertions(source, entries, added)]);
  const written = byKey(entriesIn(result));
  if ([...wanted].every(([key, stored]) => written.get(key)?.stored === stored)) return encodeText(result.content);
  throw new Refusal("the new entry would not read back as its text, so the file is left as it is");
}

/** The file without some entries; nothing if none is left. */
export function withoutEntries(file: string, current: Uint8Array, keys: ReadonlySet<string>): Uint8Array | undefined {
  const source = parse(file, current);
  const entries = entriesIn(source);
  const lastKept = entries.findLastIndex(({ key }) => !keys.has(key));
  if (lastKept < 0) return undefined;
  // An entry goes with the blank line below it, or at the end of the file with the one above it.
  const edits = entries.flatMap(({ key, statement }, index): Edit[] => {
    if (!keys.has(key)) return [];
    let [start, end] = [startOf(statement), endOf(statement)];
    if (index < lastKept) while (/\s/.test(source.text.charAt(end))) end++;
    else while (/\s/.test(source.text.charAt(start - 1))) start--;
    return [{ start, end, text: "" }];
  });
  return encodeText(applyEdits(source, edits).content);
}
