import { isThenable } from "../base/thenable";
import { mustBeAwaited } from "../failure/awaited";
import { type CallOrigin, captureOrigin, failureFrom } from "../failure/raise";
import { TestError } from "../failure/test-error";
import { demandWork } from "./arguments";
import { type Collector, checkedSubject } from "./checked";
import { checkContext, context } from "./context";
import { catching, countCollector, currentFrames } from "./failure-frames";
import { mergeFailures } from "./messages/explain";
import { isSkip, toTestError } from "./messages/foreign-errors";
import type { Check } from "./subject";

/**
 * What `soft` hands to its function.
 *
 * @example
 * const checkUser = (s: Soft, user: User) => s.check(user.name).satisfies(isNotEmpty());
 */
export interface Soft {
  /** As `check`, but a failure is recorded and the test goes on. */
  check: Check;
  /** Adds "while `label`" to the failures inside `work`. */
  context<T>(label: string, work: (s: Soft) => T): T;
  /** Runs `work`, sync or async, and records what it throws. Then the result is `undefined`. */
  run<T>(work: () => T): T extends PromiseLike<infer U> ? Promise<U | undefined> : T | undefined;
}

class Failures implements Collector {
  readonly errors: unknown[] = [];
  readonly pending = new Set<Promise<unknown>>();
  private readonly outerFrames = currentFrames().length;
  private readonly seen = new Set<unknown>();
  private isOpen = true;

  record(error: unknown): void {
    if (!this.isOpen || isSkip(error)) throw error;
    const frames = currentFrames().slice(this.outerFrames);
    if (this.isNew(error)) this.errors.push(frames.reduceRight((inner, frame) => frame(toTestError(inner)), error));
  }

  track<T>(work: Promise<T>): Promise<T> {
    const tracked = work.finally(() => this.pending.delete(tracked));
    this.pending.add(tracked);
    return tracked;
  }

  /** Records the error that the function given to `soft` threw. It is listed last. */
  end(error: unknown): void {
    if (isSkip(error) && this.errors.length > 0) return;
    if (this.isNew(error)) this.errors.push(error);
  }

  /** One failure can arrive twice, as when `.value` throws it again. Its copies share one `details` object. */
  private isNew(error: unknown): boolean {
    if (!(error instanceof TestError)) return true;
    if (this.seen.has(error.details)) return false;
    this.seen.add(error.details);
    return true;
  }

  close(origin: CallOrigin): void {
    this.isOpen = false;
    countCollector(-1);
    if (this.pending.size > 0) this.errors.push(notAwaited(origin));
    if (this.errors.length > 0) throw this.errors.length === 1 ? this.errors[0] : mergeFailures(origin, this.errors);
  }
}

function notAwaited(origin: CallOrigin): TestError {
  const summary = "soft ended before an asynchronous assertion in it: write await soft(async (s) => { await … })";
  return failureFrom(origin, { kind: "usage", summary });
}

function softOf(failures: Failures): Soft {
  const tracked = <T>(result: T): T => (isThenable(result) ? (failures.track(Promise.resolve(result)) as T) : result);
  const s: Soft = {
    check: (value: unknown, label?: string) => checkedSubject(value, label, s.check, failures) as never,
    context(label, work) {
      checkContext(label, work, s.context);
      return tracked(context(label, () => work(s)));
    },
    run(work) {
      demandWork(work, s.run, "run needs a function");
      return tracked(catching(work, (error) => failures.record(error))) as never;
    },
  };
  return s;
}

/**
 * Runs `work`, sync or async, without stopping at failed assertions. Then throws one error that lists them all.
 *
 * @example
 * soft((s) => {
 *   s.check(response.status).satisfies(eq(200));
 *   s.run(() => assertSnapshot(response.body, "body"));
 * });
 */
export function soft<T>(work: (s: Soft) => T): T {
  demandWork(work, soft, "soft needs a function");
  const origin = captureOrigin(soft);
  const failures = new Failures();
  countCollector(1);
  const result = catching(
    () => work(softOf(failures)),
    (error) => failures.end(error),
  );
  if (!isThenable(result)) {
    failures.close(origin);
    return result;
  }
  const finish = async (value: unknown): Promise<unknown> => {
    while (failures.pending.size > 0) {
      await Promise.all([...failures.pending].map((each) => each.catch((error) => failures.end(error))));
    }
    failures.close(origin);
    return value;
  };
  return mustBeAwaited(Promise.resolve(result).then(finish), "soft", origin) as T;
}
