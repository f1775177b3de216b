// Builds the `tb accept` command that a screen prints. Its operands are pins: ids with a hash of the values that were
// shown, so the command refuses newer values. A pin holds no path, so it also works with a copy of `.pending/` on
// another machine.

import { groupBy } from "../base/group-by";
import { hash } from "../base/hash";
import { memoizedWeakly } from "../base/memoized";
import { tbCommand } from "../host/package-manager";
import { likenessOf } from "./analysis";
import { type Change, contentKey } from "./change";
import { shortKey } from "./edit";

/** `id@hash` pins one change. `id+12@hash` pins it together with the 12 others that make the very same edits. */
const PIN = /^([\da-f]{12})(?:\+(\d+))?@[\da-f]{8}$/;

const valueHashOf = memoizedWeakly((change: Change): string => {
  const { id, status, format, from } = change;
  return hash(shortKey(id, status, format, from?.name, contentKey(change, "old"), contentKey(change, "new")));
});

function pinOf(changes: readonly Change[], id = changes[0]?.id): string {
  const others = changes.length > 1 ? `+${changes.length - 1}` : "";
  return `${id}${others}@${hash(changes.map(valueHashOf).sort().join(), 8)}`;
}

/** The id that a pin starts with. Undefined for any other filter. */
export const pinnedId = (filter: string): string | undefined => PIN.exec(filter)?.[1];

const byLikeness = memoizedWeakly((all: readonly Change[]) => groupBy(all, likenessOf));

/** The changes that a pin stands for now, and whether they still have the pinned values. `first` has the pin's id. */
export function resolvePin<C extends Change>(
  pin: string,
  first: C,
  all: readonly C[],
): { changes: C[]; holds: boolean } {
  const changes = pin.includes("+") ? (byLikeness(all).get(likenessOf(first)) as Change[] as C[]) : [first];
  return { changes, holds: pinOf(changes, first.id) === pin };
}

/** Up to this many changes get a pin each, so that a newer value of one does not block the others. */
const MOST_SINGLE = 50;

/** The pins for some changes. `listAll` gives all the changes of their inbox, and is called only for a large group. */
export function pinsOf(changes: readonly Change[], listAll: () => readonly Change[]): string[] {
  if (changes.length <= MOST_SINGLE) return changes.map((change) => pinOf([change]));
  const all = byLikeness(listAll());
  return [...groupBy(changes, likenessOf)].flatMap(([likeness, alike]) =>
    all.get(likeness)?.length === alike.length ? pinOf(alike) : alike.map((change) => pinOf([change])),
  );
}

export const commandForPins = (pins: readonly string[]): string => tbCommand(`accept ${pins.join(" ")}`);
