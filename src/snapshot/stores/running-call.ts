import { type Located, locateCall, type RunningCall } from "../../inline/locate";
import { mayLackName, namedCalls } from "../../inline/named-calls";
import { functionOf, type SnapshotFunction } from "../../inline/snapshot-functions";
import { sitesIn } from "../run/seen-assertions";
import type { Slot } from "./slot";

type Place = Pick<Slot, "site" | "caller">;

export function runningCall({ site, caller: { load } }: Place): Pick<RunningCall, "site" | "loadedAfter" | "others"> {
  return { site, loadedAfter: load.after, others: () => sitesIn(load) };
}

/** The call of a snapshot that is kept in a file. `name` is what it was given, if anything. */
export function locateNamed(place: Place, kind: SnapshotFunction["kind"], name: string | undefined): Located {
  return locateCall(
    {
      ...runningCall(place),
      name: kind === "named" ? "assertSnapshot" : "assertFileSnapshot",
      family: namedCalls,
      hasName: (call) => functionOf(call)?.kind === kind,
      fits: (call) => (name === undefined ? mayLackName(call) : (call.text ?? name) === name),
    },
    place.caller.root,
  );
}
