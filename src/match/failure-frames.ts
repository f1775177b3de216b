// A frame is what `context` or `trace` adds to a failure. A thrown failure gets its frames as it propagates. One that
// `soft` records is never thrown, so while a `soft` is open the frames are also kept in an AsyncLocalStorage.

import type { AsyncLocalStorage } from "node:async_hooks";
import { isThenable } from "../base/thenable";
import type { TestError } from "../failure/test-error";
import { isSkip, toTestError } from "./messages/foreign-errors";

export type FailureFrame = (error: TestError) => TestError;

// Made at first use, since an AsyncLocalStorage slows every promise in the process.
let storage: AsyncLocalStorage<readonly FailureFrame[]> | undefined;
let collectors = 0;

export function countCollector(change: 1 | -1): void {
  collectors += change;
}

/** The frames around the running code, outermost first. */
export const currentFrames = (): readonly FailureFrame[] => storage?.getStore() ?? [];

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

export function inFrame<T>(frame: FailureFrame, work: () => T): T {
  const tracked = (): T => {
    storage ??= new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)<readonly FailureFrame[]>();
    return storage.run([...currentFrames(), frame], work);
  };
  return catching(collectors > 0 ? tracked : work, (error) => {
    throw isSkip(error) ? error : frame(toTestError(error));
  });
}
