import { elapsed, timers } from "../host/builtins";
import type { Boundary } from "../host/stack";
import { misuse } from "../report/raise";
import { show } from "./show";

/** Past this, `setTimeout` fires at once. */
const LONGEST = 2 ** 31 - 1;

export function checkDuration(ms: unknown, what: string, boundary: Boundary): number {
  if (typeof ms === "number" && ms >= 0 && ms <= LONGEST) return ms;
  throw misuse(boundary, `${what} is a number of milliseconds from 0 to ${LONGEST}, not ${show(ms)}`);
}

/** The work's result, or `undefined` if the real clock ran out first. Work that blocks the thread is late too. */
export async function inTime<T>(ms: number, work: () => T | PromiseLike<T>): Promise<{ value: T } | undefined> {
  const start = elapsed();
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = timers.setTimeout(() => resolve(undefined), ms);
  });
  try {
    const result = await Promise.race([Promise.resolve(work()).then((value) => ({ value })), late]);
    return elapsed() - start > Math.max(ms, 1) ? undefined : result;
  } finally {
    timers.clearTimeout(timer);
  }
}
