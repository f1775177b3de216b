// Finds the title of the running test, under the runners that expose it without any set-up.
import { jestExpectState, vitestWorker } from "./runner";

interface VitestTask {
  name: string;
  concurrent?: boolean;
  suite?: VitestTask;
}

interface JestTitles {
  currentTestName?: string;
  currentConcurrentTestName?(): string | undefined;
}

interface NodeTest {
  name?: unknown;
  parent?: NodeTest | null;
  subtests?: unknown;
}

const vitestTitles = ({ name, suite }: VitestTask): string[] => [...(suite ? vitestTitles(suite) : []), name];

/** The root of node:test has no parent, and no title. */
const nodeTitles = ({ name, parent }: NodeTest): string[] => (parent ? [...nodeTitles(parent), String(name)] : []);

/** The titles of the suites and the test, joined by blanks. Under node:test they are known until the first `await`. */
export function runningTitle(): string | undefined {
  const task = vitestWorker()?.current as VitestTask | undefined;
  // Vitest keeps only the concurrent test that started last.
  if (task !== undefined) return task.concurrent ? undefined : vitestTitles(task).join(" ");
  const jest = jestExpectState() as JestTitles | undefined;
  if (jest !== undefined) return jest.currentConcurrentTestName?.() ?? jest.currentTestName;
  const test: NodeTest | undefined = process.getBuiltinModule("node:async_hooks").executionAsyncResource?.();
  return Array.isArray(test?.subtests) ? nodeTitles(test).join(" ") : undefined;
}
