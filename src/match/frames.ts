// What `context` and `trace` add to a failure. A thrown failure gets it on the way out; one that `soft` records is never
// thrown through them, so while a `soft` is open they are also kept in a store.

import type { AsyncLocalStorage } from "node:async_hooks";
import { isThenable } from "../base/thenable";
import type { TestError } from "../failure/test-error";
import { isSkip, toTestError } from "./messages/foreign-errors";

export type Frame = (error: TestError) => TestError;

// Made at first use, since an AsyncLocalStorage slows every promise in the process.
let storage: AsyncLocalStorage<readonly Frame[]> | undefined;
let collectors = 0;

export function countCollector(change: 1 | -1): void {
  collectors += change;
}

/** The frames around the running code, outermost first. */
export const currentFrames = (): readonly Frame[] => storage?.getStore() ?? [];

/** Runs `work`, sync or async, and hands what it throws or rejects with to `failed`. */
export function catching<T>(work: () => T, failed: (error: unknown) => unknown): T {
  let result: T;
  try {
    result = work();
  } catch (error) {
    return failed(error) as T;
  }
  return isThenable(result) ? (Promise.resolve(result).then(undefined, failed) as T) : result;
}

export function inFrame<T>(frame: Frame, work: () => T): T {
  const tracked = (): T => {
    storage ??= new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)<readonly Frame[]>();
    return storage.run([...currentFrames(), frame], work);
  };
  return catching(collectors > 0 ? tracked : work, (error) => {
    throw isSkip(error) ? error : frame(toTestError(error));
  });
}
