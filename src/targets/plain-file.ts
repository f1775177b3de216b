// A file with no header, whose path the test gives: `assertFileSnapshot`, or a runner's matcher of that sort.

import { hash } from "../base/hash";
import { mergeNotes } from "../base/merge-conflict";
import { Refusal } from "../base/refusal";
import { withLineFeeds } from "../base/text-encoding";
import { path } from "../host/builtins";
import { readBytes } from "../host/files";
import { portablePath } from "../host/paths";
import { patchId } from "../pending/folder";
import type { FileFields, PatchOf } from "../pending/patch";
import { patchBytes } from "../pending/patch-bytes";
import { changedSince, wholeFileWrite } from "./file-writes";
import { ownCall } from "./own-calls";
import { type RunnerDifference, runnerCall, runnerFields } from "./runner-snapshot";
import type { Target } from "./target";
import { hasBytes, type Write } from "./write";

export const bytesHash = (bytes: Uint8Array | undefined): string | null => (bytes === undefined ? null : hash(bytes));

/** The patch for a runner's snapshot that is a whole file. */
export function runnerFilePatch(root: string, difference: RunnerDifference, file: string): PatchOf<"plain-file"> {
  const fields = runnerFields(root, difference, file);
  const { old, format, target } = fields;
  const bytes = readBytes(file);
  const text = bytes?.toString(format === "bytes" ? "base64" : "utf8") ?? null;
  // Some runners read a text with line feeds for all its line endings.
  if (old !== text && old !== (text && withLineFeeds(text))) {
    throw new Refusal("its file was changed during the run: run the tests again");
  }
  return {
    id: patchId(root, "runner", target),
    kind: "plain-file",
    name: portablePath(path.dirname(path.resolve(difference.testFile)), file),
    ...fields,
    base: bytesHash(bytes),
    notes: mergeNotes(old, fields.new),
  };
}

/** `hashOf` is the function that gave the patch's `base`. */
export function plainWrite(patch: FileFields, root: string, hashOf = bytesHash): Write {
  return wholeFileWrite(path.resolve(root, patch.target), (current) => {
    const bytes = patchBytes(patch as PatchOf<"plain-file">, "new") as Buffer;
    if (hasBytes(current, bytes) || hashOf(current) === patch.base) return bytes;
    throw changedSince("it", patch.base !== null, current !== undefined);
  });
}

export function plainFileTarget(patch: FileFields, root: string): Target {
  const { name, source, target, test } = patch;
  // Reviewers see the name, so it has to be the file that is written.
  const named = path.resolve(root, path.dirname(source), name.replaceAll("\\", "/"));
  const isItsFile = named === path.resolve(root, target.replaceAll("\\", "/"));
  return {
    storage: "plain",
    writes: [plainWrite(patch, root)],
    ...(patch.runner === undefined
      ? ownCall(patch)
      : runnerCall(patch, (matcher) => /file|image|screen/i.test(matcher))),
    flaw: isItsFile ? undefined : `it is called ${name}, but would write ${target}`,
    test,
  };
}
