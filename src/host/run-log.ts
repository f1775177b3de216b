// `tb test`, `tb prune` and `tb stabilize` learn what a run did from here. Most runners never call exit handlers, so
// each event is appended when it happens, to a file for this thread in the folder that `tb` names.
import { path } from "./builtins";
import { env } from "./env";
import { appendToFile } from "./files";
import { randomId } from "./hash";

const folder = env("TB_RUN_DIR") || undefined;
let file: string | undefined;

/** Whether `tb` listens. Callers ask first, so that an ordinary run builds no events. */
export const isLogging: boolean = folder !== undefined;

export function logEvent(event: { type: string } & Record<string, unknown>): void {
  if (folder === undefined) return;
  file ??= path.join(folder, `${randomId()}.jsonl`);
  appendToFile(file, `${JSON.stringify(event)}\n`);
}
