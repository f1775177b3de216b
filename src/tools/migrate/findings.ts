// Judges the converted calls by the patches that a trial run recorded.

import type { Node } from "@babel/types";
import { endOf, startOf, stringValue } from "../../inline/parse";
import { SourceFile } from "../../inline/source-file";
import { sourcePath } from "../../pending/locations";
import type { Patch, StoredPatch } from "../../pending/patch";
import { ASSERTIONS } from "./call-forms";
import type { Site } from "./entry-matching";
import type { Conversion } from "./migration";
import type { FilePlan } from "./plan";

const assertionsIn = ({ calls }: SourceFile): SourceFile["calls"] =>
  calls.filter(({ name = "" }) => ASSERTIONS.includes(name));

/** The patches of each converted call. Accepting and formatting move the calls, but keep their order. */
export function patchesBySite({ plan, converted }: Conversion, all: readonly StoredPatch[]): Map<Site, StoredPatch[]> {
  const bySite = new Map(converted.map((site): [Site, StoredPatch[]] => [site, []]));
  const patches = all.filter((stored) => sourcePath(stored) === plan.source.file);
  if (patches.length === 0) return bySite;
  // The calls are put in the order of their ends, since a conversion can move the name to the front.
  const byEnd = (a: { node: Node }, b: { node: Node }): number => endOf(a.node) - endOf(b.node);
  const sites = [
    ...assertionsIn(plan.source).map(({ node }) => ({ node, site: undefined })),
    ...converted.map((site) => ({ node: site.call.node, site })),
  ].sort(byEnd);
  const source = SourceFile.read(plan.source.file);
  const calls = assertionsIn(source).toSorted(byEnd);
  for (const stored of patches) {
    const { line, column } = stored.patch;
    const offset = source.lineStart(line) + column - 1;
    // A source map may give no more than the line.
    const index = calls.findIndex(({ node }) => startOf(node) <= offset && offset < endOf(node));
    const site =
      sites[index >= 0 ? index : calls.findIndex(({ nameStart }) => source.lineAt(nameStart) === line)]?.site;
    if (site) bySite.get(site)?.push(stored);
  }
  return bySite;
}

export const VARIES = "its value changes from run to run in a part that the old snapshot did not show";
const CONFLICTS = "the converted call gave one snapshot different values";
const GROWS = "its new snapshot would be many times as long: snapshot the parts that matter, or redact the others";

/** How the runners show an error that is not thrown, and Vitest one that is. */
const ERROR = /^\s*\[\w*Error: (.*)\]\s*$/s;

/**
 * Whether to retry a call with its error stored as text. The fault may come from the error's properties, which the old
 * snapshot did not show.
 */
export function mayPassAsText({ matches }: FilePlan, site: Site, fault: string): boolean {
  const { asText, expected, kind, promise, properties, throws } = site.call;
  if (asText || properties || kind === "file" || promise === "resolves") return false;
  const entries = matches.find(({ sites }) => sites.includes(site))?.entries;
  const oldTexts = entries?.map(({ text }) => text) ?? [stringValue(expected) ?? ""];
  return [VARIES, CONFLICTS, GROWS].includes(fault) && (throws || oldTexts.every((text) => ERROR.test(text)));
}

function faultOf({ conflict, notes = [] }: Patch): string | undefined {
  if (conflict) return CONFLICTS;
  const unmatched = notes.find((note) => note.startsWith("the selector"));
  return unmatched && `a property matcher would no longer be checked: ${unmatched}`;
}

/** Words that the runners add when they print a mock's calls, a Buffer or an error's cause. They are not data. */
const OF_THE_RUNNER = /^(return|throw|incomplete|calls|results|Buffer|type|value|data|Cause)$/;

/** Binary types. We print their bytes differently, so their numbers are not looked for. */
const BYTES = /Buffer|DataView|\d(Clamped)?Array/;

/** Whether a text probably came from a serializer: it has several words, and does not start like a printed value. */
const isOfSerializer = (text: string): boolean => /\s/.test(text) && !/^(["[{</]|[\w$.]+( [[{]|[(<]))/.test(text);

/** The strings, keys and numbers of an old snapshot. */
function dataIn(text: string): string[] {
  // The arguments of a property matcher are now in the call, and no longer in the snapshot.
  if (/(Containing|Matching) /.test(text)) return [];
  // An error's message has no quotes, and neither has the text of a serializer.
  const bare = ERROR.exec(text)?.[1] ?? (isOfSerializer(text.trim()) ? text : undefined);
  if (bare !== undefined) return [bare];
  const numbers = BYTES.test(text) ? [] : (text.match(/(?<=^\s*|": |=> )-?[\d.]+(?=,?$)/gm) ?? []);
  // node:test stores JSON, in which an escape would count as the start of the next word.
  const unescaped = text.replace(/\\(u[\da-f]{4}|[bfnrt])/g, " ");
  // node:test also prints the indexes of typed arrays and boxed strings as keys, which are not data.
  const strings = unescaped.replace(/^ *"\d+":/gm, "").match(/".*"/g) ?? [];
  return [...strings, ...numbers];
}

/**
 * Returns a reason if the new snapshots lack a word or number of the old ones, and so would check less. That happens
 * when the old text came from a serializer, or from a plain object's `toJSON`.
 */
export function whyWeaker(oldTexts: readonly string[], newTexts: readonly string[]): string | undefined {
  const words = (text: string): string[] => text.match(/\p{L}+|\d+/gu) ?? [];
  const recorded = newTexts.join("\n");
  const known = new Set(words(recorded));
  const lost = oldTexts
    .flatMap(dataIn)
    .flatMap(words)
    .find((word) => !known.has(word) && !OF_THE_RUNNER.test(word) && !recorded.includes(word));
  return lost && `its new snapshot would check less than the old one: "${lost}" is not in it`;
}

/** `whyWeaker`, which also rejects a snapshot that has grown too much to review, as from a message to a whole error. */
function whyUnusable(oldTexts: readonly string[], newTexts: readonly string[]): string | undefined {
  const grows = oldTexts.length > 0 && newTexts.join("").length > 5 * oldTexts.join("").length + 1000 * oldTexts.length;
  return whyWeaker(oldTexts, newTexts) ?? (grows ? GROWS : undefined);
}

const newTextsOf = (patches: readonly StoredPatch[]): string[] => patches.map(({ patch }) => patch.new);

/** The calls that must stay unconverted, each with its reason, judging by the run that recorded them. */
export function faultsOfRecording({ plan }: Conversion, bySite: ReadonlyMap<Site, StoredPatch[]>): Map<Site, string> {
  const faults = new Map<Site, string>();
  const note = (site: Site, fault: string | undefined): unknown =>
    fault && !faults.has(site) && faults.set(site, fault);
  for (const [site, patches] of bySite) {
    const { kind, expected } = site.call;
    // A file that already holds the value needs no patch.
    if (patches.length === 0 && kind !== "file")
      note(site, "the test command did not reach it, or the converted call failed");
    for (const { patch } of patches) note(site, faultOf(patch));
    const oldTexts =
      kind === "inline" ? [stringValue(expected) ?? ""] : patches.flatMap(({ patch }) => patch.old ?? []);
    note(site, whyUnusable(oldTexts, newTextsOf(patches)));
  }
  for (const { sites, entries } of plan.matches) {
    if (sites.some((site) => faults.has(site))) continue;
    const patches = sites.flatMap((site) => bySite.get(site) ?? []);
    const fault =
      patches.length < entries.length
        ? `the test command recorded only ${patches.length} of the ${entries.length} snapshots of its test`
        : whyUnusable(
            entries.map(({ text }) => text),
            newTextsOf(patches),
          );
    for (const site of sites) note(site, fault);
  }
  return faults;
}
