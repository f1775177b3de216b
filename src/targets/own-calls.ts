// Finds the call of one of this library's file snapshots. Its patch has no anchor, only a name and a position.

import { groupBy } from "../base/group-by";
import { memoizedWeakly } from "../base/memoized";
import type { Call } from "../inline/calls";
import { mayAssert } from "../inline/named-calls";
import { nearestCall } from "../inline/position";
import { snapshotFunctionOf, writtenName } from "../inline/snapshot-functions";
import type { SourceFile } from "../inline/source-file";
import type { NamedFields } from "../pending/patch";
import type { Target } from "./target";

export const isQuotedIn = (text: string, name: string): boolean =>
  [...`"'\``].some((quote) => text.includes(quote + name + quote));

/** The calls that take a name, by that name. Those that compute it are under `undefined`. */
const callsByName = memoizedWeakly(
  (source: SourceFile): Map<string | undefined, Call[]> =>
    groupBy(
      source.calls.filter((call) => snapshotFunctionOf(call)?.name !== undefined),
      writtenName,
    ),
);

export function ownCall(patch: NamedFields): Pick<Target, "findCall" | "isGoneFrom"> {
  return {
    findCall(source) {
      const [named = [], computed = []] = [patch.name, undefined].map((name) => callsByName(source).get(name));
      const onItsLine = computed.filter((call) => source.lineAt(call.nameStart) === patch.line);
      return nearestCall(source, [...named, ...onItsLine], patch) ?? nearestCall(source, computed, patch);
    },
    isGoneFrom: (source) =>
      (patch.quoted === true && !isQuotedIn(source.text, patch.name)) || !mayAssert(source, patch.name),
  };
}
