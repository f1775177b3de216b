// Runs the project's formatter on the source files that `tb` has just changed.

import { groupBy } from "../base/group-by";
import { errorCode, Refusal, reasonAgainst, reasonOf } from "../base/refusal";
import { decodeText, encodeText } from "../base/text-encoding";
import { path } from "../host/builtins";
import { readBytes, writeAtomically } from "../host/files";
import { displayPath, packageRoot, workspaceRoot } from "../host/project";
import { crossSpawn, searchPath, wordsOf } from "../host/system";
import { type InlineCall, inlineCalls } from "../inline/inline-calls";
import { fittingMargins, marginsOf, OWN_FORM, printOwnLiteral } from "../inline/own-form";
import { type LiteralForm, literalEdit, rewriteLiterals } from "../inline/rewrite";
import { runnerCalls } from "../inline/runner-calls";
import { runnerForm } from "../inline/runner-form";
import { indented, printBackticks, unindented } from "../inline/runner-literal";
import { SourceFile } from "../inline/source-file";
import type { Journal } from "../journal/journal";
import { packageSettings } from "../snapshot/settings/package-settings";

/** Windows allows a command line of about 8,000 characters. */
const FILES_PER_RUN = 40;
const PATIENCE = 60_000;

const RUNNER_FORM = runnerForm(undefined, { compare: "exact", indent: "file" });

/** The formatter of a package, or else of its workspace, and the folder to run it in. */
function formatterOf(root: string): { words: readonly string[]; folder: string } | undefined {
  for (const folder of [root, workspaceRoot(root)]) {
    const command = packageSettings(folder)?.formatCommand;
    if (command !== undefined) return { words: typeof command === "string" ? wordsOf(command) : command, folder };
  }
  return undefined;
}

/** Gives why it failed. Its output is kept back, since standard output may carry JSON or the editor's protocol. */
function run([program = "", ...args]: readonly string[], folder: string, files: readonly string[]): string | undefined {
  // The dot keeps a name that starts with a dash from being read as a flag.
  const names = files.map((file) => `.${path.sep}${path.relative(folder, file)}`);
  const { error, status, signal, stdout, stderr } = crossSpawn().sync(program, [...args, ...names], {
    cwd: folder,
    env: { ...process.env, ...searchPath(folder) },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: PATIENCE,
    maxBuffer: Infinity,
  });
  if (error) return errorCode(error) === "ENOENT" ? `there is no command "${program}"` : reasonOf(error);
  if (status === 0) return undefined;
  const output = `${stderr}${stdout}`.trim().split("\n").slice(0, 5).join("\n").slice(0, 1000);
  return `it ended with ${signal ?? `exit code ${status}`}${output && `:\n${output}`}`;
}

/** The formatted file with the literals that it has moved indented to fit. It refuses if one reads differently now. */
function refitted(file: string, before: Buffer, after: Buffer): Buffer {
  const [old, source] = [before, after].map(
    (bytes) => new SourceFile(file, decodeText(bytes), { withTokens: false }),
  ) as [SourceFile, SourceFile];
  const textsIn = (each: SourceFile): string =>
    JSON.stringify([...inlineCalls(each), ...runnerCalls(each)].map(({ text }) => text));
  if (textsIn(old) !== textsIn(source) || (old.calls.length > 0 && source.calls.length === 0)) {
    throw new Refusal("it changed or removed a snapshot");
  }
  const moved = (form: LiteralForm): InlineCall[] =>
    form.calls(source).filter((call) => {
      const before = form.calls(old)[call.index] as InlineCall;
      return marginsOf(source, call) && source.indentationAt(call.slot.start) !== old.indentationAt(before.slot.start);
    });
  const edits = [
    ...moved(OWN_FORM).map((call) => {
      const text = call.text as string;
      return literalEdit(OWN_FORM, call, text, printOwnLiteral(source, text, fittingMargins(source, call)));
    }),
    ...moved(RUNNER_FORM).flatMap((call) => {
      const [text, { inner, closing }] = [RUNNER_FORM.textOf(call) as string, fittingMargins(source, call)];
      const literal = indented(text, inner, closing);
      if (unindented(literal) !== unindented(call.text as string)) return [];
      return literalEdit(RUNNER_FORM, call, text, printBackticks(literal, source.lineEnding, source.isAsciiOnly));
    }),
  ];
  return edits.length === 0 ? after : encodeText(rewriteLiterals(source, edits).content);
}

/** Keeps what the formatter made of a file, with a note for undo, or puts back what it was given. */
function keep(file: string, before: Buffer, failure: string | undefined, journal: Journal): string | undefined {
  const after = readBytes(file);
  if (after?.equals(before)) return failure;
  writeAtomically(file, before, { locked: true, durable: true });
  if (failure !== undefined || after === undefined) return failure ?? "it removed the file";
  return reasonAgainst(() => journal.write(file, refitted(file, before, after), { durable: true }));
}

/**
 * Formats files that were written through the journal, whose lock the caller holds. It gives a warning for each file
 * that stays as `tb` wrote it. Without the setting `formatCommand` it does nothing.
 */
export function formatSources(files: Iterable<string>, journal: Journal): Map<string, string> {
  const warnings = new Map<string, string>();
  const warn = (file: string, reason: string | undefined): void => {
    if (reason)
      warnings.set(file, `${displayPath(file)} is changed but not formatted. formatCommand failed: ${reason}`);
  };
  for (const [root, all] of groupBy(new Set(files), (file) => packageRoot(path.dirname(file)))) {
    const obstacle = reasonAgainst(() => {
      const formatter = formatterOf(root);
      for (let start = 0; formatter && start < all.length; start += FILES_PER_RUN) {
        const batch = all.slice(start, start + FILES_PER_RUN).map((file) => ({ file, before: readBytes(file) }));
        const failure = run(
          formatter.words,
          formatter.folder,
          batch.map(({ file }) => file),
        );
        for (const { file, before } of batch) {
          warn(
            file,
            reasonAgainst(() => warn(file, before && keep(file, before, failure, journal))),
          );
        }
      }
    });
    for (const file of all) warn(file, obstacle);
  }
  return warnings;
}
