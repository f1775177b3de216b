import { readBytes } from "./files";

/** What Linux tells of a process: its state, as a letter, and when it started. Elsewhere both are empty. */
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
