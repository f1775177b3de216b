// For runners and add-ons that keep each snapshot in a file of its own, a baseline.
import { fs, path } from "../host/builtins";
import { readBytes } from "../host/files";
import type { RunnerAssertion, RunnerChange } from "./report";

const isText = (bytes: Buffer): boolean => !bytes.includes(0) && process.getBuiltinModule("node:buffer").isUtf8(bytes);

/** Text is kept as text, so that a review can show its changed lines. */
function fileChange(stored: Buffer | undefined, value: Buffer): RunnerChange {
  if (isText(value) && (stored === undefined || isText(stored))) {
    return { old: stored?.toString() ?? null, new: value.toString(), padded: false };
  }
  return { old: stored?.toString("base64") ?? null, new: value.toString("base64"), padded: false, format: "bytes" };
}

/** `value` is what the baseline should hold instead. Without it, the assertion is one that passed. */
export function fileAssertion(target: string, value?: Buffer): Omit<RunnerAssertion, "test"> {
  const change = value && fileChange(readBytes(target), value);
  return { kind: "file", key: target, target, name: path.basename(target), change };
}

/** The paths of the files in a folder whose names fit. The folder need not exist. */
export function filesNamed(folder: string, fits: (name: string) => boolean): string[] {
  const entries = fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : [];
  return entries.flatMap((entry) => (entry.isFile() && fits(entry.name) ? path.join(folder, entry.name) : []));
}
