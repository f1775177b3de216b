// The library's snapshot functions and their arguments, for the commands that read source code.

import type { Call } from "./calls";
import { stringValue } from "./parse";

export interface SnapshotFunction {
  kind: "named" | "plain" | "inline";
  /** The index of the argument that gives its name or path. */
  name?: number;
  /** The index of its options. A `Snapshot` value takes none. */
  options?: number;
}

export const SNAPSHOT_FUNCTIONS: ReadonlyMap<string, SnapshotFunction> = new Map<string, SnapshotFunction>([
  ["assertSnapshot", { kind: "named", name: 1, options: 2 }],
  ["matchesSnapshot", { kind: "named", name: 0, options: 1 }],
  ["namedSnapshot", { kind: "named", name: 0 }],
  ["assertFileSnapshot", { kind: "plain", name: 1, options: 2 }],
  ["fileSnapshot", { kind: "plain", name: 0 }],
  ["assertInlineSnapshot", { kind: "inline", options: 1 }],
  ["matchesInlineSnapshot", { kind: "inline", options: 0 }],
  ["inlineSnapshot", { kind: "inline" }],
]);

export const snapshotFunctionOf = ({ name = "" }: Call): SnapshotFunction | undefined => SNAPSHOT_FUNCTIONS.get(name);

/** The name or path of a call's snapshot, if that is a plain literal. */
export const writtenName = (call: Call): string | undefined =>
  stringValue(call.node.arguments[snapshotFunctionOf(call)?.name ?? -1]);
