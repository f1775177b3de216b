// The snapshots of one node:test file: their keys, their stored text, and the assertions made so far.
import { readBytes } from "../../host/files";
import { type Damage, MERGE_CONFLICT, withRepair } from "../damage";
import { mergedEntries } from "../merges";
import { type RecordOptions, recordReport, saveDifference } from "../record";
import type { HookMode, RunnerAssertion, RunnerFile } from "../report";
import { DIALECT } from "./files";
import { fileOutcome } from "./tests";

/** Runs the text of a snapshot file in a context of its own, as Node does. */
function evaluate(file: string, text: string): Record<string, unknown> {
  const context = { exports: Object.create(null) };
  try {
    process.getBuiltinModule("node:vm").runInNewContext(text, context);
  } catch (cause) {
    throw Object.assign(new Error(`Cannot read snapshot file '${file}.'`, { cause }), { code: "ERR_INVALID_STATE" });
  }
  return context.exports;
}

export class SnapshotsOfFile {
  private readonly counts = new Map<string, number>();
  private readonly used = new Set<string>();
  private readonly assertions: RunnerAssertion[] = [];
  private readonly file: RunnerFile;
  private readonly options: RecordOptions;
  private stored: Map<string, string> | undefined;
  private damage: Damage | undefined;

  constructor(testFile: string, mode: HookMode, startedAt: number) {
    this.file = { runner: "node-test", testFile, project: "", snapFile: "", dialect: DIALECT };
    this.options = { mode, startedAt, obsoleteFails: false };
  }

  /** The next key of a test, and the text that it has in the snapshot file. `findFile` is asked only once. */
  nextEntry(title: string, findFile: () => string): { key: string; stored: string | undefined } {
    const count = (this.counts.get(title) ?? 0) + 1;
    this.counts.set(title, count);
    this.stored ??= this.read(findFile());
    const key = `${title} ${count}`;
    this.used.add(key);
    return { key, stored: this.stored.get(key) };
  }

  private read(snapFile: string): Map<string, string> {
    const text = readBytes(snapFile)?.toString() ?? "";
    const merged = mergedEntries(text);
    const entries = Object.entries(merged ?? evaluate(snapFile, text));
    this.file.snapFile = snapFile;
    this.damage = merged && MERGE_CONFLICT;
    return new Map(entries.map(([key, value]) => [key, String(value)]));
  }

  /** Notes an assertion, and returns whether it passes. */
  add(assertion: RunnerAssertion): boolean {
    this.assertions.push(assertion);
    if (assertion.change === undefined) return true;
    return this.options.mode === "collect" && saveDifference(this.file, assertion, this.options);
  }

  /** Call this when the process exits. Returns false if the snapshot file is damaged and no repair was collected. */
  report(exitCode: number): boolean {
    const { testFile, snapFile } = this.file;
    const { unfinished, failed } = fileOutcome(testFile);
    const { unsaved } = recordReport(
      {
        ...this.file,
        assertions: withRepair(this.assertions, this.damage),
        unchecked: [...(this.stored?.keys() ?? [])].filter((key) => !this.used.has(key)),
        unfinished,
        failed: failed || exitCode !== 0,
        // A path that the project chose may be shared with test files that have not run.
        partial: snapFile !== "" && snapFile !== `${testFile}.snapshot`,
      },
      this.options,
    );
    return this.damage === undefined || (this.options.mode === "collect" && unsaved.length === 0);
  }
}
