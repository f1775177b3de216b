// A change is one snapshot's old and new text, as every screen shows it. It can come from a patch or from git.

import { hash } from "../base/hash";
import { memoizedWeakly } from "../base/memoized";
import type { PatchFormat } from "../pending/patch";
import type { Digest } from "../pending/patch-bytes";
import { shortKey } from "./edit";

/** A renamed snapshot may have a new text too. A conflict was given different values in one run. */
export type ChangeStatus = "new" | "changed" | "deleted" | "renamed" | "conflict";

/** Paths are absolute. A change is never modified: a newer value is another object. */
export interface Change {
  /** Names the snapshot. It stays the same when the snapshot gets another value. */
  readonly id: string;
  readonly status: ChangeStatus;
  /** `named`: stored under a name, in a file of ours or of a runner's. `plain`: the whole file is the snapshot. */
  readonly storage: "named" | "plain" | "literal";
  /** The file that stores the snapshot. */
  readonly file: string;
  /** `null` for a literal. */
  readonly name: string | null;
  /** The title of its test, unless the name already holds it. */
  readonly test?: string;
  /** Where the snapshot is asserted, or where it is stored if its call is unknown. Lines and columns count from 1. */
  readonly source: { file: string; line: number; column: number };
  /** The file that probably asserts it, where `source` is not that file. Only filters use it. */
  readonly testFile?: string;
  /** With the format `bytes`, both texts are base64. */
  readonly format: PatchFormat;
  /** `null` for a new snapshot. For a conflict it is the other value that the snapshot was given. */
  readonly old: string | null;
  /** `null` for a deleted snapshot. */
  readonly new: string | null;
  /**
   * Set for the format `bytes`, so that listing need not read `old` and `new`, which may be getters that read a file.
   */
  readonly digests?: { old: Digest | null; new: Digest | null };
  /** Where a renamed snapshot was stored before. */
  readonly from?: { file: string; name: string | null };
  readonly description?: string;
  /** Warnings for the reviewer. Only changes with the same warnings are decided together. */
  readonly warnings: readonly string[];
  /** What accepting does besides storing the text, such as writing a name into the call. */
  readonly effects: readonly string[];
}

/** A key for comparing one side's content: its text, or the hash of its bytes. Null if that side is missing. */
export const contentKey = (change: Change, side: "old" | "new"): string | null =>
  change.digests ? (change.digests[side]?.hash ?? null) : change[side];

export const keepsContent = (change: Change): boolean => contentKey(change, "old") === contentKey(change, "new");

/** A hash of everything that a reviewer is shown. A rerun with the same value keeps it, even if the call has moved. */
export const fingerprintOf = memoizedWeakly((change: Change): string => {
  const { id, status, file, name, test, source, format, from, description, warnings, effects } = change;
  const facts = [id, status, file, name, test, source.file, format, from, description, warnings, effects];
  return hash(shortKey(JSON.stringify(facts), contentKey(change, "old"), contentKey(change, "new")), 32);
});
