// The plans for a set of files, with the changes that carry them out.

import { Refusal, refusalReason } from "../../base/refusal";
import type { Reporter } from "../../base/reporter";
import { encodeText } from "../../base/text-encoding";
import { withoutEntries } from "../../formats/snap-edits";
import { fs, path } from "../../host/builtins";
import { readBytes } from "../../host/files";
import { displayPath } from "../../host/project";
import { formatSources } from "../../inbox/format-source";
import { applyEdits, type Edit } from "../../inline/edit";
import { importNames, namesUsedBy, type Use } from "../../inline/imports";
import { SourceFile } from "../../inline/source-file";
import { checkWritable, type Journal } from "../../journal/journal";
import { convertCall } from "./convert";
import type { Site } from "./entry-matching";
import { type FilePlan, planFile, snapFilesOf, type TrialFindings } from "./plan";
import type { Survey } from "./survey";
import { withoutUnusedNames } from "./unused-names";

export interface FileChange {
  file: string;
  before: Uint8Array;
  /** Undefined for a file that is removed. */
  after: Uint8Array | undefined;
}

export interface Conversion {
  plan: FilePlan;
  converted: Site[];
  /** The test file, and then its old snapshot files. */
  changes: FileChange[];
}

/** A call that stays unconverted. If `line` is null, it is a whole file that could not be read. */
export interface Kept {
  file: string;
  line: number | null;
  reason: string;
  /** Where the cause lies in settings or set-up code, the paragraphs that say how to remove it. */
  advice?: string[];
}

export interface Migration {
  conversions: Conversion[];
  kept: Kept[];
  /**
   * Counts of snapshots, not of calls: one call can have many, and a library's matcher can have some with no visible
   * call.
   */
  snapshots: { converted: number; kept: number };
}

function convertFile(root: string, plan: FilePlan, converted: Site[]): Conversion {
  const { source } = plan;
  const convertAll = (use: Use): Edit[] =>
    converted.flatMap((site) => convertCall(source, site.call, plan.names.get(site), use));
  const { local, edits: imports } = importNames(source, namesUsedBy(convertAll));
  const edited = applyEdits(source, [...imports, ...convertAll((name) => local[name] as string)]);
  const result = withoutUnusedNames(
    source,
    converted.map(({ call }) => call),
    edited,
  );
  const changes: FileChange[] = [
    { file: source.file, before: encodeText(source.content), after: encodeText(result.content) },
  ];
  for (const snap of snapFilesOf(plan)) {
    const keys = new Set(snap.entries.flatMap((entry) => (plan.removed.has(entry) ? entry.storedKey : [])));
    const [file, before] = [snap.source.file, encodeText(snap.source.content)];
    if (keys.size === 0) continue;
    const text = withoutEntries(snap.source.text, keys);
    changes.push({ file, before, after: text === null ? undefined : encodeText({ ...snap.source.content, text }) });
  }
  for (const { file } of changes) {
    checkWritable(root, file);
    // Checked up front, so that a conversion is never half written.
    for (const each of [file, path.dirname(file)]) fs.accessSync(each, fs.constants.W_OK);
  }
  return { plan, converted, changes };
}

export function planMigration(
  root: string,
  survey: Survey,
  reporter: Reporter,
  held?: ReadonlyMap<string, TrialFindings>,
): Migration {
  const files = survey.candidates;
  const migration: Migration = { conversions: [], kept: [], snapshots: { converted: 0, kept: survey.entryCount } };
  reporter.progress("reading files", (report) => {
    for (const [index, file] of files.entries()) {
      report(index, files.length);
      let sites: Site[] = [];
      const obstacle = refusalReason(() => {
        const plan = planFile(SourceFile.read(file), survey, held?.get(file));
        sites = plan.sites;
        const converted = sites.filter(({ call }) => call.reason === undefined);
        if (converted.length > 0) migration.conversions.push(convertFile(root, plan, converted));
      });
      if (obstacle !== undefined && sites.length === 0) migration.kept.push({ file, line: null, reason: obstacle });
      const shared = survey.obstacleFor(file);
      for (const { call, line } of sites) {
        const reason = call.reason ?? (obstacle && `its file or its snapshot file cannot be changed: ${obstacle}`);
        const advice = shared && shared.reason === reason ? shared.advice : undefined;
        if (reason !== undefined) migration.kept.push({ file, line, reason, advice });
        if (call.kind !== "named") migration.snapshots[reason === undefined ? "converted" : "kept"]++;
      }
    }
  });
  for (const { plan } of migration.conversions) {
    migration.snapshots.converted += plan.removed.size;
    migration.snapshots.kept -= plan.removed.size;
  }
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

/** Runs the project's `formatCommand`, if it has one, on the converted files. The caller holds the lock. */
export function formatMigration({ conversions }: Migration, journal: Journal, reporter: Reporter): void {
  const files = conversions.map(({ plan }) => plan.source.file);
  for (const warning of formatSources(files, journal).values()) reporter.warn(warning);
}
