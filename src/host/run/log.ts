// `tb test`, `tb prune` and `tb stabilize` learn what a run did from here. Most runners never call exit handlers, so
// each event is appended when it happens, to a file for this thread in the folder that `tb` names.

import { randomId } from "../../base/hash";
import { path } from "../builtins";
import { env } from "../env";
import { appendToFile } from "../files";
import { runState } from "./state";

/**
 * What `tb` wants of a run. In `record` the assertions work as usual. In the others they only report and write nothing,
 * and in `sample` they report their values too.
 */
export type Purpose = "record" | "observe" | "sample";

const folder = env("TB_RUN_DIR") || undefined;

/** Whether `tb` listens. Callers ask first, so that an ordinary run builds no events. */
export const isLogging: boolean = folder !== undefined;

const requested = isLogging ? env("TB_RUN_PURPOSE") : undefined;

/** `tb test --check`: a run that is observed, and in which a difference also fails its test where the runner allows. */
export const isCheck: boolean = requested === "check";

export const purpose = (isCheck ? "observe" : requested) as Purpose | undefined;

/** A run's id is the name of its folder. */
export const runIdOf = (runFolder: string): string => path.basename(runFolder);

/** Equal in all the processes of one run of `tb`, and undefined without `tb`. */
export const runId: string | undefined = folder && runIdOf(folder);

/** Gives whether the event was written. It never throws: a test does not fail for the log's sake. */
export function logEvent<Event extends { type: string }>(event: Event): boolean {
  if (folder === undefined) return false;
  try {
    runState.logFile ??= path.join(folder, `${randomId()}.jsonl`);
    // The line break comes first, so that a line cut off by a full disk does not spoil the next.
    appendToFile(runState.logFile, `\n${JSON.stringify(event)}`);
    return true;
  } catch {
    return false;
  }
}
