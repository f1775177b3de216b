// A file with no header, whose path a runner makes from the snapshot's name, as for a screenshot.

import { readBytes } from "../host/files";
import { hasIdOf } from "../pending/folder";
import type { FileFields, PatchOf } from "../pending/patch";
import { textHash } from "../pending/recorded";
import { bytesHash, plainWrite, runnerFilePatch } from "./plain-file";
import { type RunnerDifference, runnerCall } from "./runner-snapshot";
import type { Target } from "./target";

/** Baselines are often recorded on CI and accepted elsewhere, where git may have converted a text's line endings. */
const hashFor = ({ format }: FileFields): typeof bytesHash => (format === "bytes" ? bytesHash : textHash);

export function baselinePatch(
  root: string,
  difference: RunnerDifference,
  { file, name }: { file: string; name: string },
): PatchOf<"baseline"> {
  const patch = runnerFilePatch(root, difference, file);
  return { ...patch, kind: "baseline", name, base: hashFor(patch)(readBytes(file)) };
}

export function baselineTarget(patch: FileFields, root: string): Target {
  const { target, test } = patch;
  return {
    storage: "plain",
    writes: [plainWrite(patch, root, hashFor(patch))],
    ...runnerCall(patch, (matcher) => !matcher.includes("Inline")),
    flaw: hasIdOf(patch, "runner", target) ? undefined : `it was not recorded for ${target}, which it would write`,
    test,
  };
}
