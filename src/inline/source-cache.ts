import { Refusal } from "../base/refusal";
import { statOf } from "../host/files";
import { SourceFile } from "./source-file";

/**
 * How many parsed files to cache. An AST is many times the size of its file, and a run works on one or two at a time.
 */
const MOST_KEPT = 4;

const kept = new Map<string, { stamp: string; source: SourceFile | Refusal }>();

function parseOrRefusal(file: string): SourceFile | Refusal {
  try {
    return SourceFile.read(file);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** A key for caches, which changes whenever the file is saved. */
export function stampOf(file: string): string {
  const stat = statOf(file);
  return `${file} ${stat?.mtimeMs} ${stat?.ctimeMs} ${stat?.size} ${stat?.ino}`;
}

/** Parses a source file as it is on disk now. The result, or the `Refusal`, is cached until the file changes. */
export function currentSource(file: string): SourceFile {
  const stamp = stampOf(file);
  let entry = kept.get(file);
  if (entry?.stamp !== stamp) entry = { stamp, source: parseOrRefusal(file) };
  kept.delete(file);
  kept.set(file, entry);
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value as string);
  if (entry.source instanceof Refusal) throw entry.source;
  return entry.source;
}
