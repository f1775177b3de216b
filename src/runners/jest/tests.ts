// The tests of one file as jest-circus keeps them: which one is running, whether it will be retried, and how they ended.
import type { JestCircusState, JestExpectState } from "../../host/run/runner";
import type { FileReport } from "../report";

/** A test or a `describe` block. */
export interface CircusNode {
  name: string;
  parent?: CircusNode;
  children?: CircusNode[];
  status?: string | null;
  errors?: unknown[];
  failing?: boolean;
  concurrent?: boolean;
  /** How many tries have begun. */
  invocations?: number;
}

export interface CircusState extends JestCircusState {
  rootDescribeBlock: CircusNode;
  currentlyRunningTest?: CircusNode | null;
  /** The blocks that are retried as a whole. */
  describeRetryOptions?: Pick<Map<CircusNode, { numRetries?: unknown }>, "get">;
}

export interface ExpectState extends JestExpectState {
  currentTestName?: string;
  currentTestIdentity?(): CircusNode | undefined;
  /** In Jest 29.6.0 and 29.6.1 this is the `AsyncLocalStorage` itself. */
  currentConcurrentTestName?: (() => string | undefined) | { getStore(): string | undefined };
  /** The failures after which a test goes on. They fail it at its end. */
  suppressedErrors?: unknown[];
}

const RETRY_TIMES = Symbol.for("RETRY_TIMES");

const parseCount = (value: unknown): number => Number.parseInt(String(value), 10) || 0;

const blocksAround = ({ parent }: CircusNode): CircusNode[] => (parent ? [parent, ...blocksAround(parent)] : []);

function titledTests({ children = [] }: CircusNode, prefix = ""): Array<{ title: string; test: CircusNode }> {
  return children.flatMap((each) =>
    each.children ? titledTests(each, `${prefix}${each.name} `) : { title: prefix + each.name, test: each },
  );
}

export class CircusTests {
  private readonly retryTimes = new Map<CircusNode | undefined, number>();

  constructor(
    global: object,
    private readonly circus: CircusState,
    private readonly expectState: ExpectState,
  ) {
    // Jest reads `jest.retryTimes` before a block's first test, so a call from inside a test does not count for it.
    let running = circus.currentlyRunningTest;
    Object.defineProperty(circus, "currentlyRunningTest", {
      configurable: true,
      enumerable: true,
      get: () => running,
      set: (test: CircusNode | null) => {
        running = test;
        for (const block of test ? blocksAround(test) : []) {
          if (!this.retryTimes.has(block)) this.retryTimes.set(block, parseCount(Reflect.get(global, RETRY_TIMES)));
        }
      },
    });
  }

  private get concurrentTitle(): string | undefined {
    const source = this.expectState.currentConcurrentTestName;
    return typeof source === "function" ? source() : source?.getStore();
  }

  get title(): string {
    return this.concurrentTitle ?? this.expectState.currentTestName ?? "";
  }

  /** Undefined outside tests, and in the concurrent tests of releases that do not tell them apart. */
  get running(): CircusNode | undefined {
    if (this.expectState.currentTestIdentity) return this.expectState.currentTestIdentity();
    const test = this.circus.currentlyRunningTest ?? undefined;
    return test?.concurrent || this.concurrentTitle !== undefined ? undefined : test;
  }

  /** Whether the running test is a `test.failing`. Where `running` is unknown, a concurrent test is found by title. */
  get mustFail(): boolean {
    const { running, concurrentTitle } = this;
    if (running || concurrentTitle === undefined) return running?.failing === true;
    const namesakes = titledTests(this.circus.rootDescribeBlock).filter(({ title }) => title === concurrentTitle);
    return namesakes.length > 0 && namesakes.every(({ test }) => test.failing);
  }

  /** Whether Jest runs the test again if this try fails. */
  willRetry(test: CircusNode | undefined): boolean {
    if (test === undefined) return false;
    const wholeBlocks = blocksAround(test).flatMap((block) => this.circus.describeRetryOptions?.get(block) ?? []);
    const allowed =
      wholeBlocks.length > 0
        ? wholeBlocks.reduce((tries, { numRetries }) => tries * (parseCount(numRetries) + 1), 1)
        : (this.retryTimes.get(test.parent) ?? 0) + 1;
    return (test.invocations ?? 1) < allowed;
  }

  /** Fails the running test at its end, as Jest's own snapshot matchers do. Returns false outside a test. */
  failLater(error: Error): boolean {
    const test = this.running;
    // Suppressed errors go to the next test that ends, which among concurrent tests may be the wrong one.
    const errors = test?.concurrent ? test.errors : test && this.expectState.suppressedErrors;
    errors?.push(error);
    return errors !== undefined;
  }

  failFile(error: Error): void {
    this.circus.unhandledErrors?.push(error);
  }

  outcome(): Pick<FileReport, "unfinished" | "failed"> {
    const tests = titledTests(this.circus.rootDescribeBlock).filter(({ test }) => test.status !== "todo");
    const hasFailed = ({ errors, failing }: CircusNode): boolean => Boolean(errors?.length) && !failing;
    const unfinished = tests.filter(({ test }) => test.status !== "done" || test.failing || hasFailed(test));
    return {
      unfinished: unfinished.map(({ title }) => title),
      failed: Boolean(this.circus.unhandledErrors?.length) || tests.some(({ test }) => hasFailed(test)),
    };
  }
}
