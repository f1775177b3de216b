import { isThenable } from "../base/thenable";
import { mustBeAwaited } from "../failure/awaited";
import type { Failure } from "../failure/failure";
import { isMatcher } from "../failure/matcher";
import { asTestError, type CallOrigin, captureOrigin, failureFrom } from "../failure/raise";
import { dismiss, TestError } from "../failure/test-error";
import { plural } from "../failure/visible";
import { elapsed, sleepSync, timers } from "../host/builtins";
import type { Boundary } from "../host/stack/frames";
import { withScope } from "../snapshot/settings/scope";
import { type Field, readOptions } from "../value/arguments";
import { isPlainObject } from "../value/kinds/object";
import { demandWork } from "./arguments";
import { DURATION, inTime } from "./deadline";
import { absorb, causeOf, isFailedVerification } from "./messages/explain";
import { expressionAt } from "./messages/expression";
import { isSkip } from "./messages/foreign-errors";
import { abandon } from "./messages/show";

/**
 * How long `eventually` tries, and how long it waits in between. All times are real milliseconds.
 *
 * @example
 * const patient: EventuallyOptions = { timeout: 10_000, backoff: { initial: 50, factor: 2, max: 1000 } };
 */
export interface EventuallyOptions {
  /** 1,000 by default. */
  timeout?: number;
  /** The first wait (10), what each is multiplied by (2), and the longest (250). */
  backoff?: { initial?: number; factor?: number; max?: number };
}

/** The last try starts at the deadline, and gets at least this long. */
const LAST_TRY = 1000;

const OPTIONS: Record<string, Field> = { timeout: DURATION, backoff: [isPlainObject, "an object"] };

const BACKOFF: Record<string, Field> = {
  initial: DURATION,
  factor: [(factor) => typeof factor === "number" && factor >= 1, "a number from 1 up"],
  max: DURATION,
};

const hasSnapshot = ({ kind, details }: Failure): boolean =>
  kind === "snapshot" || !!details?.failures?.some(hasSnapshot);

/** The schedule of tries, and the result of the latest one. */
class Tries {
  readonly timeout: number;
  readonly origin: CallOrigin;
  private readonly start = elapsed();
  private readonly factor: number;
  private readonly max: number;
  private pause: number;
  private count = 0;
  private last: { error: unknown } | undefined;

  constructor(
    private readonly probe: () => unknown,
    options: EventuallyOptions,
    private readonly boundary: Boundary,
  ) {
    demandWork(probe, boundary, `${boundary.name} needs a function that it can call again`);
    try {
      const { timeout = 1000, backoff } = readOptions(options, OPTIONS);
      const { initial = 10, factor = 2, max = Math.max(250, initial) } = readOptions(backoff, BACKOFF);
      [this.timeout, this.pause, this.factor, this.max] = [timeout, initial, factor, max];
    } catch (error) {
      throw asTestError(error, boundary);
    }
    this.origin = captureOrigin(boundary);
  }

  get left(): number {
    return this.timeout - (elapsed() - this.start);
  }

  /** Whether the last try must still be made, because only that one records a snapshot that differs. */
  get mustRecord(): boolean {
    return this.last?.error instanceof TestError && hasSnapshot(this.last.error);
  }

  run(isLast: boolean): unknown {
    this.count++;
    return isLast ? this.probe() : withScope({ trial: true }, this.probe);
  }

  /** Whether a result ends the waiting. */
  accepts(result: unknown): boolean {
    // A failed `verify` returns a truthy object, which must not count as success.
    if (isFailedVerification(result)) throw result.error;
    if (isMatcher(result))
      throw this.misuse("the probe returned a matcher: write check(value).satisfies(matcher) in it");
    if (result === false) this.last = undefined;
    return result !== false;
  }

  /** Keeps a try's error. A wrong call or a runner's skip is thrown at once, since waiting would not change it. */
  note(error: unknown): void {
    if (isSkip(error) || (error instanceof TestError && error.kind === "usage")) throw error;
    dismiss(error);
    this.last = { error };
  }

  /** How long to wait, and whether the try after that is the last. */
  next(): [ms: number, isLast: boolean] {
    const [pause, left] = [Math.min(this.pause, this.max), Math.max(0, this.left)];
    this.pause = pause * this.factor;
    return pause < left ? [pause, false] : [left, true];
  }

  misuse(summary: string): TestError {
    return failureFrom(this.origin, { kind: "usage", summary });
  }

  failure(isCutOff: boolean): TestError {
    const { last, count } = this;
    const ending = isCutOff ? "the last try had not ended" : "the probe returned false";
    return failureFrom(this.origin, {
      kind: "timeout",
      summary: `still failing after ${this.timeout} ms and ${plural(count, "try", "tries")}`,
      cause: last && causeOf(last.error),
      details: {
        expression: last ? undefined : expressionAt(this.origin.site, this.boundary.name),
        tries: count,
        notes: isCutOff || !last ? [ending] : undefined,
        failures: last && [absorb(last.error)],
      },
    });
  }
}

async function keepTrying(tries: Tries): Promise<unknown> {
  for (let isLast = tries.timeout === 0; ; ) {
    try {
      const limit = isLast ? Math.max(tries.timeout, LAST_TRY) : Math.max(tries.left, 1);
      const result = await inTime(limit, () => tries.run(isLast));
      if (result && tries.accepts(result.value)) return result.value;
      if (!result && (isLast || !tries.mustRecord)) break;
    } catch (error) {
      tries.note(error);
    }
    if (isLast) throw tries.failure(false);
    const [ms, last] = tries.next();
    await new Promise((resolve) => timers.setTimeout(resolve, ms));
    isLast = last;
  }
  throw tries.failure(true);
}

/**
 * Calls `probe`, sync or async, until it neither throws nor returns `false`, and gives its result. It waits in real
 * time, also under fake timers.
 *
 * @example
 * await eventually(() => check(queue.size).satisfies(eq(0)), { timeout: 5000 });
 */
export function eventually<T>(probe: () => T, options: EventuallyOptions = {}): Promise<Exclude<Awaited<T>, false>> {
  const tries = new Tries(probe, options, eventually);
  return mustBeAwaited(keepTrying(tries), "eventually", tries.origin) as Promise<Exclude<Awaited<T>, false>>;
}

/**
 * As `eventually`, but it blocks the thread, so it suits only what another process or thread changes.
 *
 * @example
 * eventuallySync(() => check("server.pid").satisfies(exists()));
 */
export function eventuallySync<T>(probe: () => T, options: EventuallyOptions = {}): Exclude<T, false> {
  const tries = new Tries(probe, options, eventuallySync);
  for (let isLast = tries.timeout === 0; ; ) {
    try {
      const result = tries.run(isLast);
      if (isThenable(result)) {
        abandon(result);
        throw tries.misuse("the probe of eventuallySync returned a promise: write await eventually(…)");
      }
      if (tries.accepts(result)) return result as Exclude<T, false>;
    } catch (error) {
      tries.note(error);
    }
    if (isLast) throw tries.failure(false);
    const [ms, last] = tries.next();
    sleepSync(ms);
    isLast = last;
  }
}
