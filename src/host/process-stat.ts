import { readBytes } from "./files";

/** A process's state letter and start time, from Linux's /proc. On other systems both are empty. */
export function processStat(pid: number): { state: string; started: string } {
  if (process.platform !== "linux") return { state: "", started: "" };
  let fields: string[] = [];
  try {
    fields = readBytes(`/proc/${pid}/stat`)?.toString().split(") ").at(-1)?.split(" ") ?? [];
  } catch {
    // Another user's process can be hidden, and Deno may not be allowed to look.
  }
  return { state: fields[0] ?? "", started: fields[19] ?? "" };
}
