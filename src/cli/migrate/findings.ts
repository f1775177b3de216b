// What the patches of a trial run say about the converted calls.
import { endOf, startOf } from "../../inline/parse";
import { SourceFile } from "../../inline/source-file";
import { sourcePath } from "../../pending/list";
import type { Patch, StoredPatch } from "../../pending/patch";
import type { Site } from "./accounts";
import { ASSERTIONS } from "./convert";
import { type Conversion, shifted } from "./migration";

const NAMES: readonly unknown[] = Object.values(ASSERTIONS);
const assertionsIn = ({ calls }: SourceFile): SourceFile["calls"] => calls.filter(({ name }) => NAMES.includes(name));

/** The patches of each converted call. Accepting moves the calls, but keeps their order. */
export function patchesBySite(
  { converted, edits, result }: Conversion,
  all: readonly StoredPatch[],
): Map<Site, StoredPatch[]> {
  const bySite = new Map(converted.map((site): [Site, StoredPatch[]] => [site, []]));
  const patches = all.filter((stored) => sourcePath(stored) === result.file);
  if (patches.length === 0) return bySite;
  // The edit of an awaited call can start before the call does, so its end is what finds it.
  const byEnd = new Map(converted.map((site) => [shifted(edits, endOf(site.call.node)), site]));
  const sites = assertionsIn(result).map(({ node }) => byEnd.get(endOf(node)) ?? byEnd.get(endOf(node) + 1));
  const source = SourceFile.read(result.file);
  const calls = assertionsIn(source);
  for (const stored of patches) {
    const { line, column } = stored.patch;
    const offset = source.lineStart(line) + column - 1;
    // A source map may give no more than the line.
    const index = calls.findLastIndex(({ node }) => startOf(node) <= offset && offset < endOf(node));
    const site = sites[index >= 0 ? index : calls.findIndex(({ nameStart }) => source.lineAt(nameStart) === line)];
    if (site) bySite.get(site)?.push(stored);
  }
  return bySite;
}

function faultOf({ conflict, notes = [] }: Patch): string | undefined {
  if (conflict) return "the converted call gave one snapshot different values";
  const unmatched = notes.find((note) => note.startsWith("the selector"));
  return unmatched && `a property matcher would no longer be checked: ${unmatched}`;
}

/** Why calls must stay, after the run that recorded them. */
export function faultsOfRecording({ plan }: Conversion, bySite: ReadonlyMap<Site, StoredPatch[]>): Map<Site, string> {
  const faults = new Map<Site, string>();
  for (const [site, patches] of bySite) {
    const [fault] = patches.flatMap(({ patch }) => faultOf(patch) ?? []);
    // A file that already holds the value needs no patch.
    if (patches.length === 0 && site.call.kind !== "file")
      faults.set(site, "the test command did not reach it, or the converted call failed");
    else if (fault !== undefined) faults.set(site, fault);
  }
  for (const { sites, entries } of plan.accounts) {
    const recorded = sites.flatMap((site) => bySite.get(site) ?? []).length;
    if (recorded >= entries.length || sites.some((site) => faults.has(site))) continue;
    for (const site of sites)
      faults.set(site, `the test command recorded only ${recorded} of the ${entries.length} snapshots of its test`);
  }
  return faults;
}
