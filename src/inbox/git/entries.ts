// The entries in a version of a runner's snapshot file.

import { Refusal } from "../../base/refusal";
import { decodeUnicode, withLineFeeds } from "../../base/text-encoding";
import { entriesIn, isTangled } from "../../formats/snap-file";
import { unpadded } from "../../inline/runner-literal";
import { lastAtMost } from "../../inline/source-file";
import type { ReportFiles, ScriptFiles } from "../../runners/snapshot-files";
import { RUNNER_FILES } from "./file-roles";
import type { Entry, FileVersion } from "./snapshot";

const fileStart = ({ bytes }: FileVersion): string => bytes.toString("utf8", 0, 100).trimStart();

/** Recognizes a runner's file by its first line. A script may have lost its header, and then its path decides. */
export function formOf(version: FileVersion): ScriptFiles | ReportFiles | undefined {
  const start = fileStart(version);
  const forms = RUNNER_FILES.flatMap((form) => (form.kind !== "plain" && form.path.test(version.file) ? form : []));
  return forms.find((form) => form.start.test(start)) ?? forms.find(({ kind }) => kind === "script");
}

function scriptEntries(version: FileVersion, form: ScriptFiles, script: string): Entry[] {
  if (isTangled(script)) throw new Refusal("it has a merge conflict");
  const entries = entriesIn(script);
  if (entries.length === 0 && script.trim() !== "" && !form.start.test(script)) throw new Refusal("it has no entries");
  const lineEnds = Array.from(script.matchAll(/\n/g), ({ index }) => index);
  // Of two entries with one key, the later counts.
  return [...new Map(entries.map((entry) => [entry.key, entry])).values()].map(({ key, stored, start }) => ({
    kind: "entry",
    version,
    file: version.file,
    name: key,
    text: form.isAlwaysPadded && stored === "\n\n" ? "" : unpadded(stored),
    stored,
    format: "text",
    line: lastAtMost(lineEnds, start) + 2,
  }));
}

/** Throws a `Refusal` if the file is not in this form. */
export function readRunnerEntries(version: FileVersion, form: ScriptFiles | ReportFiles): Entry[] {
  const { file, bytes } = version;
  const { text } = decodeUnicode(bytes);
  if (form.kind === "script") return scriptEntries(version, form, text);
  const whyUnwritable =
    `its runner keeps it in the binary file ${form.binaryOf(file)}, in which tb cannot change one snapshot: ` +
    "restore both files with git, or mend the code and update the snapshots";
  return form
    .read(withLineFeeds(text))
    .map((entry) => ({ ...entry, kind: "entry", version, file, stored: entry.text, format: "text", whyUnwritable }));
}
