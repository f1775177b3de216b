// From an assertion that differs to its patch, and from a patch back to its assertion.

import { hash } from "../base/hash";
import { Refusal } from "../base/refusal";
import { withLineFeeds } from "../base/text-encoding";
import { now, path } from "../host/builtins";
import { quickRead, readBytes, statOf } from "../host/files";
import { portablePath } from "../host/paths";
import { displayPath, packageRoot } from "../host/project";
import { anchorsOf } from "../inline/anchor";
import type { InlineCall } from "../inline/inline-calls";
import { unwrap } from "../inline/parse";
import { runnerCalls } from "../inline/runner-calls";
import { currentSource } from "../inline/source-cache";
import type { SourceFile } from "../inline/source-file";
import { checkWritable } from "../journal/journal";
import { isQuotedIn } from "../pending/calls";
import { packagePath, patchId } from "../pending/folder";
import { callOfPatch, placeOfCall, sourceBase } from "../pending/inline-patches";
import { type FilePatch, type InlinePatch, LATEST_PATCH_VERSION, type Patch } from "../pending/patch";
import { textOfLiteral } from "../pending/runner-literals";
import type { CallPosition, Change, FileReport, RunnerAssertion } from "./report";

/** The file that holds an assertion's snapshot. */
export function holderOf({ snapFile, testFile }: FileReport, { kind, target, position }: RunnerAssertion): string {
  return path.resolve(kind === "entry" ? snapFile : (target ?? position?.file ?? testFile));
}

/** The package whose pending folder takes the patch. */
export const rootOf = (report: FileReport, assertion: RunnerAssertion): string =>
  packageRoot(path.dirname(assertion.kind === "inline" ? holderOf(report, assertion) : path.resolve(report.testFile)));

/** A runner points at the matcher's name, or a little before it: at the dot, or at `.resolves`. */
function callAt(source: SourceFile, { line, column }: CallPosition): InlineCall | undefined {
  const offset = source.lineStart(line) + column - 1;
  const call = source.calls.find(({ nameStart, name = "" }) => nameStart + name.length > offset);
  if (call?.name === undefined || !/Member/.test(unwrap(call.node.callee).type)) return undefined;
  if (!/^[\s\w.?!)]*$/.test(source.text.slice(offset, call.nameStart))) return undefined;
  return runnerCalls(source, call.name).find(({ node }) => node === call.node);
}

type OwnFields<P extends Patch> = Omit<P, "version" | "package" | "format" | "old" | "new">;

function inlineFields(
  root: string,
  position: CallPosition | undefined,
  change: Change,
  startedAt: number,
): OwnFields<InlinePatch> {
  if (position === undefined) throw new Refusal("the runner did not find its call in the stack");
  const file = path.resolve(position.file);
  checkWritable(root, file);
  const source = currentSource(file);
  // The position is one in the text that ran, where another call may stand by now.
  const modified = statOf(file)?.mtimeMs ?? 0;
  if (modified > startedAt && modified <= now())
    throw new Refusal("its file was saved during the run: run the tests again");
  const call = callAt(source, position);
  if (call === undefined)
    throw new Refusal(`no matcher is called at ${displayPath(file)}:${position.line}:${position.column}`);
  if (textOfLiteral(call) !== change.old || call.node.arguments.some(({ type }) => type === "SpreadElement")) {
    throw new Refusal("its expected text is not a plain literal in the call: change it by hand");
  }
  const anchor = anchorsOf(source, runnerCalls(source, call.name)).anchorOf(call);
  const name = portablePath(root, file);
  return {
    id: patchId(root, name, anchor.call, anchor.scope, anchor.nth),
    kind: "inline",
    name: null,
    source: name,
    ...placeOfCall(source, call),
    anchor,
    base: sourceBase(source),
    matcher: call.name,
  };
}

/** The `base` of a file of its own. Vitest compares it with line feeds for line endings. */
function baseOf(file: string, { old }: Change): string | null {
  const bytes = readBytes(file);
  const texts = [bytes?.toString() ?? null, bytes && withLineFeeds(bytes.toString())];
  if (!texts.includes(old)) throw new Refusal("its file was changed during the run: run the tests again");
  return bytes ? hash(bytes) : null;
}

/** For an assertion whose stack has lost its test, as it can after an `await`. */
function lineOfTest(testFile: string, title: string): number {
  const own = title.split(" > ").at(-1) as string;
  const lines = (quickRead(testFile) ?? "").split("\n");
  return lines.findIndex((line) => isQuotedIn(line, own)) + 1 || 1;
}

function fileFields(
  root: string,
  report: FileReport,
  assertion: RunnerAssertion,
  change: Change,
): OwnFields<FilePatch> {
  const [file, testFile] = [holderOf(report, assertion), path.resolve(report.testFile)];
  checkWritable(root, file);
  const target = portablePath(root, file);
  const { line = 1, column = 1 } = assertion.position ?? { line: lineOfTest(testFile, assertion.test) };
  const common = { kind: "file" as const, source: portablePath(root, testFile), line, column, target };
  if (assertion.kind === "file") {
    const name = portablePath(path.dirname(testFile), file);
    return { id: patchId(root, "runner", target), ...common, name, managed: false, base: baseOf(file, change) };
  }
  const entry = { header: report.header, padded: change.padded };
  return { id: patchId(root, target, assertion.key), ...common, name: assertion.key, managed: true, base: null, entry };
}

/** It refuses an assertion whose snapshot cannot be rewritten. The runner read the test file after `startedAt`. */
export function patchFor(report: FileReport, assertion: RunnerAssertion, change: Change, startedAt: number): Patch {
  const root = rootOf(report, assertion);
  const own =
    assertion.kind === "inline"
      ? inlineFields(root, assertion.position, change, startedAt)
      : fileFields(root, report, assertion, change);
  return {
    version: LATEST_PATCH_VERSION,
    ...own,
    runner: report.runner,
    test: assertion.test,
    package: packagePath(root),
    format: "text",
    old: change.old,
    new: change.new,
  };
}

/** Gives the assertion that a patch was made for, among some that passed against the patch's target `file`. */
export function passFinder(
  file: string,
  passes: readonly RunnerAssertion[],
): (patch: Patch) => RunnerAssertion | undefined {
  let byPlace: Map<unknown, RunnerAssertion> | undefined;
  let source: SourceFile | undefined;
  return (patch) => {
    if (patch.kind === "file" && !patch.entry) return passes[0];
    if (patch.kind === "file") {
      byPlace ??= new Map(passes.map((pass) => [pass.key, pass]));
      return byPlace.get(patch.name);
    }
    source ??= currentSource(file);
    const parsed = source;
    byPlace ??= new Map(passes.map((pass) => [pass.position && callAt(parsed, pass.position), pass]));
    const call = callOfPatch(parsed, patch);
    return call && byPlace.get(call);
  };
}
