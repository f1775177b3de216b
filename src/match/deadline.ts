import { timers } from "../host/builtins";
import type { Boundary } from "../host/stack";
import { misuse } from "../report/raise";
import { dismiss } from "../report/test-error";
import { show } from "./show";

/** Past this, `setTimeout` fires at once. */
const LONGEST = 2 ** 31 - 1;

export function checkDuration(ms: unknown, what: string, boundary: Boundary): number {
  if (typeof ms === "number" && ms >= 0 && ms <= LONGEST) return ms;
  throw misuse(boundary, `${what} is a number of milliseconds from 0 to ${LONGEST}, not ${show(ms)}`);
}

/** The work's result, or `undefined` if the real clock ran out first. */
export async function inTime<T>(ms: number, work: () => T | PromiseLike<T>): Promise<{ value: T } | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = timers.setTimeout(() => resolve(undefined), ms);
  });
  try {
    const result = Promise.resolve(work()).then((value) => ({ value }));
    const first = await Promise.race([result, late]);
    if (first === undefined) result.catch(dismiss);
    return first;
  } finally {
    timers.clearTimeout(timer);
  }
}
