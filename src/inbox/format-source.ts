// Runs the project's formatter on the source files that `tb` has just changed. It formats a copy beside each file, so
// it can neither overwrite the user's save nor leave a file half written. The result is written through the journal.

import { groupBy } from "../base/group-by";
import { randomId } from "../base/hash";
import { errorCode, Refusal, reasonOf, refusalReason } from "../base/refusal";
import { decodeText, encodeText } from "../base/text-encoding";
import { Buffer, path } from "../host/builtins";
import { readBytes, removeFile, writeAtomically } from "../host/files";
import { displayPath, packageRoot, workspaceRoot } from "../host/project";
import { crossSpawn, searchPath, splitCommand } from "../host/system";
import { refitted } from "../inline/refit";
import { SourceFile } from "../inline/source-file";
import type { Journal } from "../journal/journal";
import { packageSettings } from "../snapshot/settings/package-settings";

/** Windows allows a command line of about 8,000 characters. */
const FILES_PER_RUN = 40;
const PATIENCE = 60_000;

interface Formatter {
  words: readonly string[];
  folder: string;
}

/** The formatter of a package, or else of its workspace, and the folder to run it in. */
function formatterOf(root: string): Formatter | undefined {
  for (const folder of [root, workspaceRoot(root)]) {
    const command = packageSettings(folder)?.formatCommand;
    if (command !== undefined) return { words: typeof command === "string" ? splitCommand(command) : command, folder };
  }
  return undefined;
}

/** Returns the reason if the formatter fails. Its output is captured, since ours may be JSON or the editor's protocol. */
function runFormatter(
  { words: [program = "", ...args], folder }: Formatter,
  files: readonly string[],
): string | undefined {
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

/** Writes the formatter's result into `file`, which held `before` when it was copied. */
function adopt(file: string, before: Buffer, after: Buffer | undefined, journal: Journal): void {
  if (after === undefined) throw new Refusal("it removed the file");
  if (after.equals(before)) return;
  const parse = (bytes: Buffer): SourceFile => new SourceFile(file, decodeText(bytes), { withTokens: false });
  const result = encodeText(refitted(parse(before), parse(after)).content);
  const current = readBytes(file);
  // The file may already equal the result, if the command formats the whole project.
  if (!current?.equals(before) && !current?.equals(after)) throw new Refusal("the file was saved meanwhile");
  journal.write(file, result, { durable: true, before });
}

/** Returns the reason for each file that stays unformatted. */
function formatBatch(formatter: Formatter, files: readonly string[], journal: Journal): Array<string | undefined> {
  // Test runners ignore this name, and the next `tb` removes such a file if this one is killed.
  const copyOf = (file: string): string =>
    path.join(path.dirname(file), `.tb-write-${randomId()}.tmp${path.extname(file)}`);
  const jobs = files.map((file) => ({ file, copy: copyOf(file), before: readBytes(file) ?? Buffer.alloc(0) }));
  try {
    for (const { copy, before } of jobs) writeAtomically(copy, before);
    let failure = runFormatter(
      formatter,
      jobs.map(({ copy }) => copy),
    );
    for (const { file, copy } of jobs) failure = failure?.replaceAll(path.basename(copy), () => path.basename(file));
    const results = jobs.map(({ copy }) => readBytes(copy));
    return jobs.map(
      ({ file, before }, index) => failure ?? refusalReason(() => adopt(file, before, results[index], journal)),
    );
  } finally {
    for (const { copy } of jobs) removeFile(copy);
  }
}

/**
 * Formats files that were written through the journal, whose lock the caller holds. Returns a warning for each file
 * that stays unformatted. Without the setting `formatCommand` it does nothing.
 */
export function formatSources(files: Iterable<string>, journal: Journal): Map<string, string> {
  const warnings = new Map<string, string>();
  const warn = (file: string, reason: string | undefined): void => {
    if (reason)
      warnings.set(file, `${displayPath(file)} is changed but not formatted. formatCommand failed: ${reason}`);
  };
  for (const [root, all] of groupBy(new Set(files), (file) => packageRoot(path.dirname(file)))) {
    for (let start = 0; start < all.length; start += FILES_PER_RUN) {
      const batch = all.slice(start, start + FILES_PER_RUN);
      let reasons: Array<string | undefined> = [];
      const obstacle = refusalReason(() => {
        const formatter = formatterOf(root);
        if (formatter !== undefined) reasons = formatBatch(formatter, batch, journal);
      });
      for (const [index, file] of batch.entries()) warn(file, obstacle ?? reasons[index]);
    }
  }
  return warnings;
}
