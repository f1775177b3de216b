// Finds the snapshot file that a moved or renamed test has left behind.

import { groupBy } from "../../base/group-by";
import { memoized } from "../../base/memoized";
import { unlessRefused } from "../../base/refusal";
import { filePrefix, fileSuffixes } from "../../formats/file-name";
import { path } from "../../host/builtins";
import { portablePath } from "../../host/paths";
import { packageRoot } from "../../host/project";
import { originOfMove, type PlacedSnapshot } from "../../ledger/moves";
import type { PatchFormat } from "../../pending/patch";
import { textHash } from "../../pending/recorded";
import type { OldFile } from "../../targets/target";
import type { SnapshotUsage, StoredFile } from "./usage";

/** A snapshot that has no file yet. */
export interface Missing {
  /** `source` is the file that holds the call, and `target` the missing snapshot file. */
  source: string;
  target: string;
  name: string;
  text: string;
  format: string;
}

export interface MoveOrigin extends OldFile {
  format: PatchFormat;
}

export type MoveFinder = (missing: Missing) => MoveOrigin | undefined;

type LeftBehind = StoredFile & PlacedSnapshot & { source: string };

const lastPartOf = (file: string): string => file.slice(file.lastIndexOf("_") + 1);
const testLocation = (source: string) => ({ folder: path.dirname(source), testFile: path.basename(source) });

/** `files` are the snapshot files of one package. Only those whose names fit a missing snapshot are read. */
export function moveFinder(usage: SnapshotUsage, files: readonly string[]): MoveFinder {
  const byLastPart = groupBy(files, lastPartOf);
  const read = memoized((file): LeftBehind[] => {
    const stored = unlessRefused(() => usage.read(file));
    if (stored?.source === undefined) return [];
    return [{ ...stored.snapshot, ...stored, source: stored.source, ...testLocation(stored.source) }];
  });
  const siblingsByText = memoized((prefix) =>
    groupBy(files.filter((file) => file.startsWith(prefix)).flatMap(read), ({ text }) => text),
  );
  const isUnused = memoized((stored: LeftBehind) => usage.isLeftBehind(stored));
  return ({ source, target, ...missing }) => {
    const namesakes = fileSuffixes(missing.name).flatMap((suffix) => byLastPart.get(lastPartOf(suffix)) ?? []);
    const siblings = siblingsByText(path.join(path.dirname(target), filePrefix(source))).get(missing.text) ?? [];
    const stored = [...new Set([...namesakes.flatMap(read), ...siblings])];
    const origin = originOfMove({ ...missing, ...testLocation(source) }, stored, isUnused);
    if (origin === undefined) return undefined;
    const root = packageRoot(path.dirname(source));
    const { text, format, name } = origin.snapshot;
    const paths = { target: portablePath(root, origin.file), source: portablePath(root, origin.source) };
    return { text, format, movedFrom: { ...paths, name, base: textHash(origin.bytes) as string } };
  };
}
