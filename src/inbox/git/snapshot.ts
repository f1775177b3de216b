// One snapshot as a commit or the working tree stores it, and how two of them differ.

import type { PatchFormat } from "../../pending/patch";
import type { Named } from "../../renames/pair-renames";
import type { Content } from "./contents";

/** One file in one of the two states. */
export interface FileVersion extends Content {
  /** From the root of the repository. */
  file: string;
}

interface Common extends Named {
  /** The file that it was read from. */
  version: FileVersion;
  format: PatchFormat;
  line: number;
  /** A warning to show with it. */
  warning?: string;
  /** Why tb cannot write it, with the way out. */
  whyUnwritable?: string;
}

/** An entry of a runner's file. */
export interface Entry extends Common {
  kind: "entry";
  /** The entry's string, with any line feeds that the runner puts around the text. */
  stored: string;
}

/** A snapshot file of this library's. */
export interface OwnFile extends Common {
  kind: "own";
  /** The name of the source file that asserts this snapshot. */
  source: string;
  description?: string;
}

/** Any other file that counts as one snapshot. */
export interface PlainFile extends Common {
  kind: "plain";
}

/** A call that takes a literal. Its `name` is used only to pair old and current literals. */
export interface Literal extends Common {
  kind: "literal";
  /** False if the call has no literal. Its text is then empty. */
  isWritten: boolean;
  /** The titles around it. */
  test: string;
  /** The code of the value that it checks, without blanks. */
  subject: string;
  /** The call's index among the calls of its file (`index`), and among those of its test (`nth`). */
  index: number;
  nth: number;
  column: number;
}

export type GitSnapshot = Entry | OwnFile | PlainFile | Literal;

/** A snapshot that differs. At least one of `old` and `current` is set. */
export interface GitDifference<S extends GitSnapshot = GitSnapshot> {
  old?: S;
  current?: S;
  /** The call of a deleted literal, if it is still there. */
  emptyCall?: Literal;
}

/** What one touched file holds in the two states. */
export interface FileSnapshots {
  before: GitSnapshot[];
  after: GitSnapshot[];
}
