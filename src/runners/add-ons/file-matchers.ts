// Hooks jest-image-snapshot and jest-file-snapshot. Each still compares by its own rules, but in the update mode
// "none", so it writes no baseline. The runner's hook then handles a difference as it does for the runner's own
// snapshots.
import { Buffer, type fs, path } from "../../host/builtins";
import { hookedTest } from "../../host/run/runner";
import { fileAssertion, filesNamed } from "../file-assertion";
import { addAssertion, positionIn } from "../report";

interface SnapshotState {
  _updateSnapshot: string;
  unmatched: number;
}

interface MatcherContext {
  isNot?: boolean;
  testPath?: string;
  snapshotState?: SnapshotState;
}

type AddOnMatcher = (this: MatcherContext, received: never, ...rest: unknown[]) => { pass: boolean };

interface Exports {
  toMatchFile?: AddOnMatcher;
  toMatchImageSnapshot?: AddOnMatcher;
  configureToMatchImageSnapshot?(...options: unknown[]): AddOnMatcher;
}

const WRAPPED = Symbol.for("test-better.add-on");

/** Both add-ons read the update mode, and then at once ask whether the baseline exists. Spying on that call gives its path. */
function compareWithoutWriting(state: SnapshotState, match: (state: SnapshotState) => { pass: boolean }) {
  const files = process.getBuiltinModule("node:fs");
  const { existsSync } = files;
  let target: string | undefined;
  const spy: typeof fs.existsSync = (file) => {
    files.existsSync = existsSync;
    if (typeof file === "string") target ??= path.resolve(file);
    return existsSync(file);
  };
  const readOnly = new Proxy(state, {
    get(_, name) {
      if (name !== "_updateSnapshot") return Reflect.get(state, name);
      if (target === undefined) files.existsSync = spy;
      return "none";
    },
  });
  try {
    return { result: match(readOnly), target };
  } finally {
    files.existsSync = existsSync;
  }
}

/** The pictures that jest-image-snapshot has named after a test file, in its usual folder. */
function picturesOf(testFile: string): string[] {
  const words = path.basename(testFile).match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? [];
  const start = `${words.join("-").toLowerCase()}-`;
  const folder = path.join(path.dirname(testFile), "__image_snapshots__");
  // The words above leave out non-ASCII letters, so the prefix could also be that of another test file.
  if (/[^ -~]/.test(path.basename(testFile))) return [];
  return filesNamed(folder, (name) => name.startsWith(start) && /-\d+-snap\.png$/.test(name));
}

function wrapMatcher(matcher: AddOnMatcher, global: typeof globalThis, kind: "file" | "image"): AddOnMatcher {
  const wrapper: AddOnMatcher = function (received: string | Uint8Array, ...rest) {
    const { snapshotState: state, testPath = "" } = this;
    const match = (snapshotState = state) => matcher.call({ ...this, snapshotState }, received as never, ...rest);
    if (state === undefined || hookedTest(global) === undefined || this.isNot) return match();
    const unmatched = Number(state.unmatched);
    const { result, target } = compareWithoutWriting(state, match);
    const isValue = typeof received === "string" || ArrayBuffer.isView(received);
    if (target === undefined || !isValue) return result;
    const bytes =
      typeof received === "string"
        ? Buffer.from(received, kind === "image" ? "base64" : "utf8")
        : Buffer.from(received);
    // The test file's own `Error` applies its source maps.
    const position = result.pass ? undefined : positionIn(testPath, new global.Error().stack);
    const pictures = kind === "image" ? picturesOf(testPath) : [];
    // A project that names its pictures in its own way may have those of another platform in the usual folder.
    const siblings = pictures.includes(target) ? pictures : undefined;
    const passes = addAssertion(global, {
      ...fileAssertion(target, result.pass ? undefined : bytes),
      position,
      siblings,
    });
    if (result.pass || !passes) return result;
    // Jest fails a run for this count, even if every test passed.
    state.unmatched = unmatched;
    return { ...result, pass: true };
  };
  return Object.defineProperty(wrapper, "name", { value: matcher.name });
}

/** Replaces the matchers that an add-on exports. `global` is that of the test file. */
export function wrapAddOn(exported: unknown, global: object): void {
  const addOn = exported as Exports;
  if (WRAPPED in addOn) return;
  Object.defineProperty(addOn, WRAPPED, { value: true });
  const { toMatchFile, toMatchImageSnapshot, configureToMatchImageSnapshot: configure } = addOn;
  const own = global as typeof globalThis;
  if (toMatchFile) addOn.toMatchFile = wrapMatcher(toMatchFile, own, "file");
  if (toMatchImageSnapshot) addOn.toMatchImageSnapshot = wrapMatcher(toMatchImageSnapshot, own, "image");
  if (configure) addOn.configureToMatchImageSnapshot = (...options) => wrapMatcher(configure(...options), own, "image");
}

/** Wraps the add-ons as a Jest test file loads them. `runtime` is Jest's module loader for that file. */
export function watchAddOns(runtime: unknown, global: object): void {
  const loader = runtime as { requireModule?(from: string, name?: string, ...rest: unknown[]): unknown } | undefined;
  const requireModule = loader?.requireModule;
  if (loader === undefined || requireModule === undefined) return;
  loader.requireModule = (from, name, ...rest) => {
    const exported = requireModule.call(loader, from, name, ...rest);
    // For an `import`, Jest gives the path of the file in place of the package's name.
    if (/(?:^|[\\/])jest-(?:image|file)-snapshot(?:$|[\\/](?:src[\\/])?index\.js$)/.test(name ?? from))
      wrapAddOn(exported, global);
    return exported;
  };
}
