// The set-up file that is added to each Vitest project. Vitest runs it before each test file.
import { hasPollerFrame } from "../../host/stack/pollers";
import { startVitestTest, type VitestState } from "./state";
import { CHANNEL, type Provided, type Task } from "./task";

/** The build puts the import of the project's own Vitest above this code. */
declare const vitest: {
  beforeEach(hook: (context: { task: Task }) => void): void;
  expect: { getState(): { snapshotState: VitestState } };
  inject(key: string): Provided | undefined;
};

type Save = (file: string, text: string) => Promise<void>;

interface SnapshotOptions {
  updateSnapshot?: string;
  snapshotEnvironment?: { saveSnapshotFile: Save; [CHANNEL]?: Save };
}

const options: SnapshotOptions = Reflect.get(globalThis, "__vitest_worker__")?.config?.snapshotOptions ?? {};
const provided = vitest.inject(CHANNEL);

const isActive = provided !== undefined && options.updateSnapshot !== "all";

// No hook runs in a file whose `beforeAll` fails, and Vitest would still write its `.snap` file anew. The original
// method is kept, since the same worker can later serve a run with `-u`.
const environment = options.snapshotEnvironment;
if (environment !== undefined) {
  environment[CHANNEL] ??= environment.saveSnapshotFile;
  environment.saveSnapshotFile = isActive ? async () => {} : environment[CHANNEL];
}

if (isActive) {
  const settings = { mode: provided.mode, isPolled: pollerTest(provided) };
  vitest.beforeEach(({ task }) => startVitestTest(vitest.expect.getState().snapshotState, task, settings));
}

/** A browser page has only the stack to go by. */
function pollerTest({ hooks }: Provided): (stack: string, testFile: string) => boolean {
  const modules = globalThis.process?.getBuiltinModule?.("node:module");
  if (modules === undefined) return hasPollerFrame;
  return (stack, testFile) =>
    (modules.createRequire(hooks)(hooks) as typeof import("./hook")).isPolled({ stack }, testFile);
}
