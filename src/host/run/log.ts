// `tb test`, `tb prune` and `tb stabilize` learn what a run did from here. Most runners never call exit handlers, so
// each event is appended when it happens, to a file for this thread in the folder that `tb` names.

import { randomId } from "../../base/hash";
import { path } from "../builtins";
import { env } from "../env";
import { appendToFile } from "../files";
import { runState } from "./state";

/**
 * Why `tb` started the run. Under `record`, assertions work as usual. Under `observe` they only report, and write no
 * files. `sample` is like `observe`, and also reports the values.
 */
export type Purpose = "record" | "observe" | "sample";

const folder = env("TB_RUN_DIR") || undefined;

/** Whether `tb` started this run. Callers check this first, so that an ordinary run builds no events. */
export const isLogging: boolean = folder !== undefined;

const requested = isLogging ? env("TB_RUN_PURPOSE") : undefined;

/** `tb test --check`: like `observe`, but a difference also fails its test where the runner allows that. */
export const isCheck: boolean = requested === "check";

export const purpose = (isCheck ? "observe" : requested) as Purpose | undefined;

/** A run's id is the name of its folder. */
export const runIdOf = (runFolder: string): string => path.basename(runFolder);

/** Equal in all the processes of one run of `tb`, and undefined without `tb`. */
export const runId: string | undefined = folder && runIdOf(folder);

/** Returns whether the event was written. It never throws, so that a logging problem cannot fail a test. */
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
