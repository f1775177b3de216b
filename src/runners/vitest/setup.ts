// The set-up file that is added to each Vitest project. Vitest runs it before each test file, in a worker or a page.
import { setHookedTest, vitestWorker } from "../../host/run/runner";
import { hasPollerFrame } from "../../host/stack/pollers";
import { hookPageScreenshots } from "../add-ons/vitest-page";
import { type Damage, MERGE_CONFLICT } from "../damage";
import { type TestHook, whyShapeDiffers } from "../report";
import { type Catcher, catchState } from "./catch-state";
import { SHAPE } from "./snapshot-state";
import { HookedFile } from "./state";
import { CHANNEL, type Provided, type Task } from "./task";
import { VitestTests } from "./tests";

function catcherFor(provided: Provided): Catcher {
  // The part of the hook that reads files. A browser page has to do without it.
  const nodeHook = (): typeof import("./hook") | undefined =>
    globalThis.process?.getBuiltinModule?.("node:module")?.createRequire(provided.hook)(provided.hook);
  const isPolled = (stack: string, testFile: string): boolean =>
    nodeHook()?.isPolled({ stack }, testFile) ?? hasPollerFrame(stack);
  let damage: Damage | undefined;
  return {
    onText(text) {
      const merged = provided.mode && text.includes("<<<<<<<") ? nodeHook()?.mergedEntries(text) : undefined;
      damage = merged && MERGE_CONFLICT;
      return merged ? `Object.assign(exports, ${JSON.stringify(merged)});` : text;
    },
    onState(state) {
      const [file, unknown] = [(vitestWorker()?.current as Task | undefined)?.file, whyShapeDiffers(state, SHAPE)];
      if (file && unknown && provided.mode) file.meta[CHANNEL] = unknown;
      if (unknown || file?.filepath !== state.testFilePath) return;
      const hooked = new HookedFile(state, new VitestTests(file), { ...provided, damage, isPolled });
      if (provided.mode) setHookedTest(globalThis, hooked);
    },
  };
}

/** The hook while tests are being collected. No test runs yet, so under `--check` a difference fails the file. */
const BEFORE_TESTS: TestHook = { isProvisional: () => false, failLater: () => false, add: () => undefined };

// A worker can serve many test files, and later a run with `-u`, so what was set up for the last file is removed.
const STOP = Symbol.for("test-better.stop-catching");
Reflect.get(globalThis, STOP)?.();
Reflect.deleteProperty(globalThis, STOP);
setHookedTest(globalThis, undefined);

const { config, filepath, providedContext } = vitestWorker() ?? {};
const provided = providedContext?.[CHANNEL] as Provided | undefined;
if (config && filepath && provided && (config.snapshotOptions?.updateSnapshot !== "all" || provided.overridesUpdate)) {
  if (provided.mode) setHookedTest(globalThis, BEFORE_TESTS);
  hookPageScreenshots(globalThis);
  const value = catchState(config, filepath, catcherFor(provided));
  Object.defineProperty(globalThis, STOP, { value, configurable: true });
}
