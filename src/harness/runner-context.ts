// What a test can learn from the object that its runner gives it, as `this` or as its first argument.
import { hasMethod } from "./has-method";

type EndHook = () => Promise<void>;

/**
 * For each runner: the method that registers a hook for the end of the test, and a second method that identifies the
 * runner's context.
 */
const END_HOOKS = [
  ["after", "diagnostic"], // node:test
  ["onTestFinished", "onTestFailed"], // Vitest
  ["teardown", "plan"], // AVA
] as const;

function endHookOf(context: unknown): string | undefined {
  return END_HOOKS.find((names) => names.every((name) => hasMethod(context, name)))?.[0];
}

export const isRunnerContext = (value: unknown): boolean => endHookOf(value) !== undefined;

/** The runner's context in a call of a test function, if the call has one. */
export const runnerContext = (self: unknown, args: readonly unknown[]): unknown =>
  isRunnerContext(args[0]) ? args[0] : self;

/** Has the runner call `hook` when the test ends, even by a time-out. Does nothing under Jest and Mocha. */
export function atTestEnd(context: unknown, hook: EndHook): void {
  const name = endHookOf(context);
  if (name !== undefined) (context as Record<string, (hook: EndHook) => void>)[name]?.(hook);
}

export interface MochaSuite {
  parent?: MochaSuite;
  afterAll(title: string, hook: EndHook): unknown;
}

/** The running test under Mocha, which loads all files into one process and one root suite. */
export function mochaTest(context: unknown): { file: string | undefined; root: MochaSuite } | undefined {
  type Context = { test?: { file?: string; parent?: MochaSuite } };
  const test = hasMethod(context, "runnable") ? (context as Context).test : undefined;
  let root = test?.parent;
  while (root?.parent) root = root.parent;
  return root && { file: test?.file, root };
}

export const isNodeTestLoaded = (): boolean =>
  (process as { moduleLoadList?: string[] }).moduleLoadList?.includes("NativeModule test") ?? false;
