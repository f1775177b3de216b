// A patch is a proposed change to one snapshot, as plain data. Each kind is implemented by a file in src/targets.

import type { Dialect } from "../formats/dialect";
import type { RunOrigin } from "../host/run/loads";
import type { Anchor } from "../inline/anchor";
import type { LiteralLayout } from "../inline/runner-form";
import type { Format } from "../value/print";

/** The name of a runner's folder in src/runners. */
export type RunnerName = string;

/** With `bytes`, the texts of a patch are base64. */
export type PatchFormat = Format | "bytes";

/** The fields that every kind of patch has. */
export interface PatchFields {
  id: string;
  /** The package root, from the root of its workspace. Every other path is relative to the package root. */
  package: string;
  /** The file that holds the call. */
  source: string;
  line: number;
  column: number;
  /** The file that holds the snapshot. For a literal it is `source`. */
  target: string;
  format: PatchFormat;
  /** `null` for a new snapshot. */
  old: string | null;
  new: string;
  description?: string;
  /** Notes for the reviewer, such as that a selector matched nothing. */
  notes?: string[];
  /** Another value that the snapshot was given in the same run, and where. Such a patch cannot be accepted. */
  conflict?: { value: string; at: string };
  origin?: RunOrigin;
  /** The hash of the source file and the git branch when the patch was saved. */
  recorded?: { source: string | null; branch?: string };
  /** The runner whose own snapshot this is, and the full title of the test. This library's snapshots have neither. */
  runner?: RunnerName;
  test?: string;
}

export interface NamedFields extends PatchFields {
  name: string;
  /** Whether the source had the snapshot's name or its test's title as a literal. If that is gone, so is the call. */
  quoted?: boolean;
}

/** For a snapshot that is a whole file. */
export interface FileFields extends NamedFields {
  /** The hash of the target at the run, or `null` if it did not exist. */
  base: string | null;
}

export interface LiteralFields extends PatchFields {
  name: null;
  anchor: Anchor;
  /** The hash of the source file's text at the run. */
  base: string;
}

export interface EntryFields extends NamedFields {
  dialect: Dialect;
  /** The runner stores the new text with a line feed at each end. */
  padded: boolean;
  /** The entry that `old` comes from. */
  renamedFrom?: {
    target: string;
    name: string;
    /**
     * Set if the old entry is proven unused, so that accepting removes it. At the time of the run, the test file
     * `source` had no test with these `titles`. If `titles` is undefined, that file did not exist.
     */
    absent?: { source: string; titles?: string[] };
  };
  /** The text that the target entry had at the run. Set when `old` shows a renamed entry's text instead. */
  replaces?: string | null;
}

export type Patch =
  | (FileFields & { kind: "snapshot-file" })
  /** A plain file's name is its path from the folder of `source`. */
  | (FileFields & { kind: "plain-file" })
  /** A plain file whose path a runner makes from its name. */
  | (FileFields & { kind: "baseline" })
  /** A snapshot file for a call that has no name yet. `template` is source code to write in place of the name. */
  | (FileFields & { kind: "nameless-call"; anchor: Anchor; template?: string })
  /** A snapshot file whose `old` text was found in another file, which has the hash `movedFrom.base`. */
  | (FileFields & { kind: "move"; movedFrom: { target: string; source: string; name: string; base: string } })
  | (LiteralFields & { kind: "literal" })
  /** The anchor of a runner's literal counts only the calls of the same matcher. */
  | (LiteralFields & { kind: "runner-literal"; matcher: string; layout: LiteralLayout })
  | (EntryFields & { kind: "entry" })
  /** A repair of a `.snap` file that changes none of its values. */
  | (NamedFields & { kind: "snap-file"; dialect: Dialect; repairs: "header" | "merge" });

export type PatchOf<Kind extends Patch["kind"]> = Extract<Patch, { kind: Kind }>;

/** A patch with the package root that its paths start from. */
export interface RootedPatch<P extends Patch = Patch> {
  patch: P;
  root: string;
}

/** A patch as it was found on disk. */
export interface StoredPatch<P extends Patch = Patch> extends RootedPatch<P> {
  file: string;
  /** The content of the patch file. With attached bytes this is only the first line, which has their hashes. */
  bytes: Buffer;
}
