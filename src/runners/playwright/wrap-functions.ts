// Playwright bundles its matchers and exports none of them. So the hook adds a statement to the first line of its
// files as Node compiles them, which replaces some of their functions by wrappers. Nothing on disk changes.
import { path } from "../../host/builtins";
import type { Matcher, MatcherResult, Poller, TestCase, TestInfo } from "./internals";

type Wrapper<Original> = (original: Original) => Original;

export interface Wrappers {
  toMatchSnapshot: Wrapper<Matcher<MatcherResult>>;
  toHaveScreenshot: Wrapper<Matcher<Promise<MatcherResult>>>;
  toMatchAriaSnapshot: Wrapper<Matcher<Promise<MatcherResult>>>;
  pollAgainstDeadline: Wrapper<Poller>;
  /** Gives a test file's tests their ids and retries, before any is filtered out. */
  bindFileSuiteToProject: Wrapper<(...args: unknown[]) => { allTests(): TestCase[] }>;
  buildTestBeginPayload: Wrapper<(testInfo: TestInfo) => unknown>;
  buildTestEndPayload: Wrapper<(testInfo: TestInfo) => unknown>;
  /** From 1.60 on, the matchers take their settings from this function and no longer from the test. */
  expectConfig: Wrapper<() => { updateSnapshots: string }>;
}

interface CompilingModule {
  testBetter?: Wrappers;
  _compile(source: string, file: string, ...rest: unknown[]): unknown;
}

const PROLOGUE = '"use strict";';
const POLLER_CALL = /await (\(0, \w+\.pollAgainstDeadline\)|pollAgainstDeadline\d*)\(/g;

/** The two places from which the matchers are known to read the update mode. The hook can switch off both. */
const MODE_READ = /\bupdateSnapshots = (?:testInfo\.config|expectConfig\(\))\.updateSnapshots;/g;

/**
 * Wraps the functions in the files under `lib` that are loaded from now on. Returns a function that says why the
 * wrappers cannot be relied on, or undefined once all are in place.
 */
export function wrapFunctions(lib: string, wrappers: Wrappers): () => string | undefined {
  const names = Object.keys(wrappers);
  const missing = new Set(names.filter((name) => name !== "expectConfig"));
  let [pollerCalls, modeReads] = [0, 0];
  const folders = ["matchers", "worker", "common"].map((folder) => path.join(lib, folder));

  const rewritten = (source: string): string => {
    const declared = names.filter((name) => new RegExp(`^(?:async )?function ${name}\\(`, "m").test(source));
    for (const name of declared) missing.delete(name);
    modeReads += source.match(MODE_READ)?.length ?? 0;
    const body = source.slice(PROLOGUE.length).replace(POLLER_CALL, (_, poller) => {
      if (++pollerCalls === 2) missing.delete("pollAgainstDeadline");
      return `await module.testBetter.pollAgainstDeadline(${poller})(`;
    });
    return PROLOGUE + declared.map((name) => `${name} = module.testBetter.${name}(${name});`).join("") + body;
  };

  const prototype = process.getBuiltinModule("node:module").prototype as unknown as CompilingModule;
  const compile = prototype._compile;
  prototype._compile = function (this: CompilingModule, source, file, ...rest): unknown {
    if (!folders.includes(path.dirname(file)) || !source.startsWith(PROLOGUE)) {
      return compile.call(this, source, file, ...rest);
    }
    this.testBetter = wrappers;
    return compile.call(this, rewritten(source), file, ...rest);
  };

  return () => {
    if (missing.size > 0) return `this version has no function ${[...missing][0]}`;
    // One read serves files and screenshots, and the other serves ARIA snapshots.
    return modeReads === 2 ? undefined : "this version could not be kept from writing its baselines";
  };
}
