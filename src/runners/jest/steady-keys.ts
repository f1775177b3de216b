// Keeps snapshot keys stable across retries. Jest numbers the snapshots of equal titles throughout a file. Until late
// in version 30 a retry restarts every count, so the second test with a title would be compared with the first one's
// entries. A difference causes a retry only until it is accepted, so its patch needs the key that the test has without
// one.
import type { JestState } from "./snapshot-state";
import type { CircusNode } from "./tests";

export class SteadyKeys {
  /** Whether a difference has caused a retry. Any other retry also happens in a plain run, and is left as it is. */
  isNeeded = false;
  /**
   * For each test and snapshot name: the count before the test first used the name, and the latest try that used it.
   */
  private readonly starts = new Map<CircusNode, Map<string, { count: number; invocation: number | undefined }>>();

  constructor(private readonly state: JestState) {}

  /** Calls Jest's `match`. In a retry, the test's numbers start where those of its first try did. */
  match<Result>(test: CircusNode | undefined, name: string, match: () => Result): Result {
    if (test === undefined) return match();
    const [counters, starts] = [this.state._counters, this.starts.get(test) ?? new Map()];
    const start = starts.get(name) ?? { count: counters.get(name) ?? 0, invocation: test.invocations };
    if (this.isNeeded && start.invocation !== test.invocations) counters.set(name, start.count);
    this.starts.set(test, starts.set(name, { count: start.count, invocation: test.invocations }));
    return match();
  }

  /** Calls Jest's `clear`, and keeps the counts for the tests that are still to come. */
  clear(clear: () => void): void {
    const counters = this.state._counters;
    clear();
    if (this.isNeeded) this.state._counters = counters;
  }
}
