// Asking V8 for a call's place makes it parse the function again, which is a quarter of a passing inline assertion.
// Only a conflict needs the place. So while all the literals of a file pass, their sightings are put off.

import { now } from "../../host/builtins";
import { type Load, runState } from "../../host/run/state";
import type { Slot } from "../stores/slot";
import { markSeen } from "./seen-assertions";

/** Each holds on to its stack frame, and a loop can make millions. */
const MOST_WAITING = 4096;

/** `null` once the file has needed its sightings. */
const waiting = runState.part("put-off", new WeakMap<Load, Array<{ slot: Slot; time: number }> | null>());

/** Notes the passes that were put off, and puts off no more. */
export function flushDeferredPasses(load: Load): void {
  for (const { slot, time } of waiting.get(load) ?? []) markSeen(slot).time = time;
  waiting.set(load, null);
}

/** Whether the sighting of a literal that passed can wait. */
export function deferPass(slot: Slot): boolean {
  const { load } = slot.caller;
  let passes = waiting.get(load);
  if (passes === null) return false;
  if (passes === undefined || passes.length === MOST_WAITING) {
    if (passes) flushDeferredPasses(load);
    passes = [];
    waiting.set(load, passes);
  }
  passes.push({ slot, time: now() });
  return true;
}
