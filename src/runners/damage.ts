// A `.snap` file that needs repair whatever its entries hold. This file imports only types, so a browser can run it.
import type { RunnerAssertion } from "./report";

export interface Damage {
  /** The message with which the test file fails. */
  message: string;
  /** The line that is wrong, and the one that takes its place. */
  old: string;
  new: string;
  /** Whether accepting any entry of the file repairs this too. */
  goesWithEntry: boolean;
}

export const MERGE_CONFLICT: Damage = {
  message: "The snapshot file has merge-conflict markers. `tb test` makes a patch that repairs it.",
  old: "<<<<<<<",
  new: "",
  goesWithEntry: true,
};

/** Adds the repair as a difference of its own, unless the patch of a differing entry already makes it. */
export function withRepair(assertions: RunnerAssertion[], damage: Damage | undefined): RunnerAssertion[] {
  if (damage === undefined) return assertions;
  if (damage.goesWithEntry && assertions.some(({ kind, change }) => kind === "entry" && change)) return assertions;
  const change = { old: damage.old, new: damage.new, padded: false };
  return [...assertions, { kind: "snap-file", test: "", key: "", change }];
}
