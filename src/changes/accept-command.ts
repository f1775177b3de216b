// The `tb accept` command that a screen prints. It names the values that were shown, so it refuses newer ones.

import { hash } from "../base/hash";
import { memoizedWeakly } from "../base/memoized";
import { tbCommand } from "../host/package-manager";
import type { Change } from "./change";

/** A hash of a change's texts. It holds no path, so it is the same in a copy of `.pending/` on another machine. */
export const versionOf = memoizedWeakly(({ status, format, old, new: text, from }: Change): string =>
  hash(JSON.stringify([status, format, from?.name, old, text]), 8),
);

export function acceptCommand(changes: readonly Change[]): string {
  return tbCommand(`accept ${changes.map(({ id }) => id).join(" ")}`);
}
