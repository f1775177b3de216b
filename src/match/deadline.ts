import { misuse } from "../failure/raise";
import { dismiss } from "../failure/test-error";
import { elapsed, timers } from "../host/builtins";
import type { Boundary } from "../host/stack/frames";
import type { Field } from "../value/arguments";
import { show } from "./messages/show";

/** The longest delay that `setTimeout` accepts. With a longer one it fires at once. */
const LONGEST = 2 ** 31 - 1;

export const DURATION: Field = [
  (ms) => typeof ms === "number" && ms >= 0 && ms <= LONGEST,
  `a number of milliseconds from 0 to ${LONGEST}`,
];

export function checkDuration(ms: unknown, what: string, boundary: Boundary): void {
  const [holds, expected] = DURATION;
  if (!holds(ms)) throw misuse(boundary, `${what} is ${expected}, not ${show(ms)}`);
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

/** As `inTime`, but it also checks the clock afterwards, since no timer fires while the work blocks the thread. */
export async function strictlyInTime<T>(ms: number, work: () => T | PromiseLike<T>): Promise<{ value: T } | undefined> {
  const start = elapsed();
  const result = await inTime(ms, work);
  return elapsed() - start <= Math.max(ms, 1) ? result : undefined;
}
