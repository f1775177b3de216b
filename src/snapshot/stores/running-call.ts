import { type Located, locateCall, type RunningCall } from "../../inline/locate";
import { mayLackName, namedCalls } from "../../inline/named-calls";
import { type SnapshotFunction, snapshotFunctionOf } from "../../inline/snapshot-functions";
import { sitesIn } from "../run/seen-assertions";
import type { Slot } from "./slot";

type SlotCall = Pick<Slot, "site" | "caller">;

export function runningCall({
  site,
  caller: { load },
}: SlotCall): Pick<RunningCall, "site" | "loadedAfter" | "others"> {
  return { site, loadedAfter: load.after, others: () => sitesIn(load) };
}

/** Finds the call of a named or file snapshot in the source. `name` is the name or path that it got, if any. */
export function locateNamed(place: SlotCall, kind: SnapshotFunction["kind"], name: string | undefined): Located {
  return locateCall(
    {
      ...runningCall(place),
      name: kind === "named" ? "assertSnapshot" : "assertFileSnapshot",
      family: namedCalls,
      hasName: (call) => snapshotFunctionOf(call)?.kind === kind,
      fits: (call) => (name === undefined ? mayLackName(call) : (call.text ?? name) === name),
    },
    place.caller.root,
  );
}
