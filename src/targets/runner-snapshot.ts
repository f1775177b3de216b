// What the targets of a runner's own snapshots have in common.

import { unlessRefused } from "../base/refusal";
import { path } from "../host/builtins";
import { quickRead } from "../host/files";
import { portablePath } from "../host/paths";
import { findMatcher, showsTest } from "../inline/runner-tests";
import { currentSource } from "../inline/source-cache";
import { checkWritable } from "../journal/journal";
import { packagePath } from "../pending/folder";
import type { NamedFields } from "../pending/patch";
import { isQuotedIn } from "./own-calls";
import type { Target } from "./target";

/** A snapshot that differs, as a runner's hook saw it. */
export interface RunnerDifference {
  runner: string;
  testFile: string;
  /** The full title of the test. */
  test: string;
  position?: { line: number; column: number };
  /** `null` for a new snapshot. */
  old: string | null;
  new: string;
  /** With `bytes`, which only a whole file can have, both texts are base64. */
  format?: "text" | "bytes";
}

/** The line of a test's title. It stands in for a call whose stack lacks the test file, as it can after an `await`. */
function lineOfTest(testFile: string, title: string): number {
  const own = title.split(" > ").at(-1) as string;
  return (quickRead(testFile) ?? "").split("\n").findIndex((line) => isQuotedIn(line, own)) + 1 || 1;
}

/**
 * The fields of a patch for a snapshot that a runner keeps in `file`. Throws a `Refusal` if `tb` may not write that
 * file.
 */
export function runnerFields(
  root: string,
  difference: RunnerDifference,
  file: string,
): Omit<NamedFields, "id" | "name"> {
  const { runner, test, old, format = "text" } = difference;
  const testFile = path.resolve(difference.testFile);
  const { line, column } = difference.position ?? { line: lineOfTest(testFile, test), column: 1 };
  checkWritable(root, file);
  return {
    package: packagePath(root),
    source: portablePath(root, testFile),
    line,
    column,
    target: portablePath(root, file),
    quoted: test !== "" && unlessRefused(() => showsTest(currentSource(testFile), test)),
    runner,
    test,
    format,
    old,
    new: difference.new,
  };
}

/** A runner's keys are not in the source, so the call is found by its test. `fitsName` picks the possible matchers. */
export function runnerCall(
  patch: NamedFields,
  fitsName: (matcher: string) => boolean,
): Pick<Target, "findCall" | "isGoneFrom"> {
  return {
    findCall: (source) => findMatcher(source, patch, fitsName),
    isGoneFrom: (source) => patch.quoted === true && !showsTest(source, patch.test as string),
  };
}
