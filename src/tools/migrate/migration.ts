// The plans for a set of files, with the changes that carry them out.

import { Refusal, reasonAgainst } from "../../base/refusal";
import { encodeText } from "../../base/text-encoding";
import { fs, path } from "../../host/builtins";
import { readBytes } from "../../host/files";
import { displayPath } from "../../host/project";
import { applyEdits, type Edit } from "../../inline/edit";
import { importNames } from "../../inline/imports";
import { SourceFile } from "../../inline/source-file";
import { checkWritable, type Journal } from "../../pending/journal";
import type { Reporter } from "../reporter";
import { convertCall } from "./convert";
import type { Site } from "./entry-matching";
import { type Held, type Plan, planFile, removedEntries } from "./plan";
import { withoutEntries } from "./snap-file";
import type { Survey } from "./survey";

export interface FileChange {
  file: string;
  before: Uint8Array;
  /** Nothing for a file that is removed. */
  after: Uint8Array | undefined;
}

export interface Conversion {
  plan: Plan;
  converted: Site[];
  edits: Edit[];
  result: SourceFile;
  /** The test file, and then its old snapshot file. */
  changes: FileChange[];
}

/** A call that stays, or with no line a file that could not be read. */
export interface Kept {
  file: string;
  line: number | null;
  reason: string;
}

export interface Migration {
  conversions: Conversion[];
  kept: Kept[];
}

/** Where an offset of the original lies once the edits are made. */
export function shifted(edits: readonly Edit[], offset: number): number {
  return edits.reduce((at, { start, end, text }) => (end <= offset ? at + text.length - (end - start) : at), offset);
}

function convertFile(root: string, plan: Plan, converted: Site[]): Conversion {
  const { source, snap } = plan;
  const convertAll = (use: (name: string) => string): Edit[] =>
    converted.flatMap((site) => convertCall(source, site.call, plan.names.get(site), use));
  const used = new Set<string>();
  convertAll((name) => (used.add(name) ? name : ""));
  const { local, edits: imports } = importNames(source, used);
  const edits = [...imports, ...convertAll((name) => local[name] as string)];
  const result = applyEdits(source, edits);
  const changes: FileChange[] = [
    { file: source.file, before: encodeText(source.content), after: encodeText(result.content) },
  ];
  const removed = removedEntries(plan);
  if (snap && removed.size > 0) {
    changes.push({
      file: snap.source.file,
      before: encodeText(snap.source.content),
      after: withoutEntries(snap, removed),
    });
  }
  for (const { file } of changes) {
    checkWritable(root, file);
    // Half of a conversion must not be written, so this is asked first.
    for (const each of [file, path.dirname(file)]) fs.accessSync(each, fs.constants.W_OK);
  }
  return { plan, converted, edits, result, changes };
}

export function planMigration(
  root: string,
  files: readonly string[],
  survey: Survey,
  reporter: Reporter,
  held?: ReadonlyMap<string, Held>,
): Migration {
  const migration: Migration = { conversions: [], kept: [] };
  reporter.progress("reading files", (report) => {
    for (const [index, file] of files.entries()) {
      report(index, files.length);
      let sites: Site[] = [];
      const obstacle = reasonAgainst(() => {
        const plan = planFile(SourceFile.read(file), survey, held?.get(file));
        sites = plan.sites;
        const converted = sites.filter(({ call }) => call.reason === undefined);
        if (converted.length > 0) migration.conversions.push(convertFile(root, plan, converted));
      });
      if (obstacle !== undefined && sites.length === 0) migration.kept.push({ file, line: null, reason: obstacle });
      for (const { call, line } of sites) {
        const reason = call.reason ?? (obstacle && `its file or its snapshot file cannot be changed: ${obstacle}`);
        if (reason !== undefined) migration.kept.push({ file, line, reason });
      }
    }
  });
  return migration;
}

/** The first file that is no longer as it was when the migration was planned. */
export function editedSince({ conversions }: Migration): string | undefined {
  return conversions.flatMap(({ changes }) => changes).find(({ file, before }) => !readBytes(file)?.equals(before))
    ?.file;
}

/** The caller holds the lock. */
export function writeMigration(migration: Migration, journal: Journal): void {
  const edited = editedSince(migration);
  if (edited !== undefined)
    throw new Refusal(`${displayPath(edited)} was saved just now: migrate again. Nothing was changed`);
  for (const { plan, changes } of migration.conversions) {
    const group = plan.source.file;
    for (const { file, after } of changes) {
      if (after) journal.write(file, after, { group, durable: true });
      else journal.remove(file, group);
    }
  }
}
