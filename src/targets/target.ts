import type { Call } from "../inline/calls";
import type { SourceFile } from "../inline/source-file";
import type { Patch, PatchOf } from "../pending/patch";
import type { Write } from "./write";

/** The entry that held a snapshot before its key changed. */
export interface OldEntry {
  file: string;
  name: string;
  text: string;
  /** The entry's test file, set only if the entry is proven unused. Only then does accepting remove the entry. */
  unusedIn?: string;
}

/** The snapshot file that a moved test has left behind. */
export interface OldFile {
  text: string;
  movedFrom: PatchOf<"move">["movedFrom"];
}

/**
 * The place that a patch would change. Each kind of patch has a file in this folder that builds its target. Paths are
 * absolute.
 */
export interface Target {
  /** `named`: stored under a name, in a file of ours or of a runner's. `plain`: the whole file is the snapshot. */
  storage: "named" | "plain" | "literal";
  /** What accepting the patch writes, in order. Making the list reads no file. */
  writes: Write[];
  /** Finds the assertion's call in the source, which may have been edited since. The result may be a guess. */
  findCall(source: SourceFile): Call | undefined;
  /** Whether an edited source file provably no longer asserts this snapshot. */
  isGoneFrom(source: SourceFile): boolean;
  /**
   * Set if no test run can have saved this patch, for example because its target does not fit its name. It says why.
   */
  flaw?: string;
  /** The same patch as a rename of an entry, or with null as a new entry. Only an entry can be renamed. */
  asRenamed?(from: OldEntry | null): Patch;
  /** The same patch as a move of a file. Only a new snapshot file with a name can be moved. */
  asMoved?(from: OldFile): Patch;

  /** The title of the test, unless the snapshot's name already holds it. */
  test?: string;
  /** The old text to show in a diff, if that differs from the patch's `old`. */
  shownOld?: string;
  /** Where the snapshot was stored before it was renamed. */
  from?: { file: string; name: string };
  /** What accepting does besides storing the text, in words for the reviewer. */
  effects?: string[];
  /** The fields that only this kind has in `tb pending --json`. `shown` gives a path as that output has it. */
  json?(shown: (file: string) => string): Record<string, unknown>;
}
