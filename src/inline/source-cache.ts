import { statOf } from "../host/files";
import { SourceFile } from "./source-file";

/** A syntax tree is many times the size of its file, and a run works on one or two files at a time. */
const MOST_KEPT = 4;

const kept = new Map<string, { stamp: string; source: SourceFile }>();

/** A source file as it is on disk now, parsed once for all the failures in it. */
export function currentSource(file: string): SourceFile {
  const stat = statOf(file);
  const stamp = `${stat?.mtimeMs} ${stat?.size} ${stat?.ino}`;
  let entry = kept.get(file);
  if (entry?.stamp !== stamp) entry = { stamp, source: SourceFile.read(file) };
  kept.delete(file);
  kept.set(file, entry);
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value as string);
  return entry.source;
}
