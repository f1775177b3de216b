import { Refusal } from "../../base/refusal";
import { visible } from "../../failure/visible";
import { setUpError } from "../errors";
import { TestScope } from "../fixtures/test-scope";
import { runnerContext } from "../runner-context";
import { type RegisterTest, testFunction, uniqueNames } from "../test-function";
import { SpecBlock, type SpecTest } from "./block";
import { SpecRun } from "./run";
import type { Runner } from "./spec-types";

async function setUp(blocks: readonly SpecBlock[], run: SpecRun, scope: TestScope): Promise<void> {
  for (const [binding, definition] of blocks.flatMap(({ fixtures }) => fixtures)) {
    run.provide(binding, await scope.value(definition));
  }
  for (const { run: hook, place } of blocks.flatMap(({ after }) => after)) {
    scope.cleanups.ahead("an after hook", place, () => run.within(hook as () => unknown));
  }
  for (const { run: hook, place } of blocks.flatMap(({ before }) => before)) {
    try {
      await hook(scope.cleanups.of("a before hook", place));
    } catch (cause) {
      throw run.broken ?? setUpError(cause, "a before hook", place);
    }
  }
}

async function runTest(test: SpecTest, blocks: readonly SpecBlock[], context: unknown): Promise<void> {
  const scope = new TestScope(context, test.place);
  const run = new SpecRun(
    blocks.flatMap(({ overrides }) => overrides),
    scope.cleanups,
  );
  try {
    await run.within(() =>
      scope.run(async () => {
        await setUp(blocks, run, scope);
        await test.perform(run);
      }),
    );
  } finally {
    run.ended = true;
  }
  if (run.broken) throw run.broken;
}

function registerFunction(it: RegisterTest, { mode }: SpecTest): RegisterTest {
  const form = mode === undefined ? it : (it as unknown as Record<string, unknown>)[mode];
  if (typeof form === "function") return form as RegisterTest;
  throw new Refusal(`to.${mode} needs it.${mode}, which the spec's runner does not have`);
}

/**
 * Validates and names the tests in the last of `blocks`, and returns a function that registers them with the runner.
 */
export function planBlock(runner: Runner, blocks: readonly SpecBlock[], title: string): () => void {
  const { describe, it } = runner;
  const block = blocks.at(-1) as SpecBlock;
  const unique = uniqueNames();
  const titled = (name: string): string => (describe ? "" : `${title} › `) + unique(visible(name));
  const plans = block.children.map((child): (() => void) => {
    if (child instanceof SpecBlock) return planBlock(runner, [...blocks, child], titled(child.name));
    const [form, name] = child.place.guard(() => [registerFunction(it, child), titled(child.name())] as const);
    const body = testFunction(
      () => {},
      0,
      (self, args) => runTest(child, blocks, runnerContext(self, args)),
    );
    return () => child.place.call(form, name, body);
  });
  function registerChildren(): void {
    for (const plan of plans) plan();
  }
  return describe ? () => block.place.call(describe, title, registerChildren) : registerChildren;
}
