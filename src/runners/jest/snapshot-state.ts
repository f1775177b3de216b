// The private members of Jest's snapshot state, and helpers that get information by calling its methods on a copy.
import { fs, path } from "../../host/builtins";
import { quickRead } from "../../host/files";
import type { CallPosition, MemberTypes, RunnerMatchResult } from "../report";

export interface MatchOptions {
  testName: string;
  /** The test of jest-circus. Only late releases of Jest 30 pass it. */
  testIdentity?: object;
  isInline?: boolean;
  error?: Error;
}

export interface JestState {
  _updateSnapshot: string;
  _snapshotPath: string;
  _snapshotData: Record<string, string>;
  _uncheckedKeys: Set<string>;
  _counters: Map<string, number>;
  _inlineSnapshots: Array<{ frame: CallPosition }>;
  unmatched: number;
  _addSnapshot(key: string, text: string, options: Partial<MatchOptions>): void;
  match(options: MatchOptions): RunnerMatchResult & { expected?: string };
  clear(testIdentity?: object): void;
  save(): { deleted: boolean; saved: boolean };
  getUncheckedKeys(): string[];
  getUncheckedCount(): number;
}

export const SHAPE: MemberTypes = {
  _updateSnapshot: "string",
  _snapshotPath: "string",
  _snapshotData: "object",
  _uncheckedKeys: "object",
  _counters: "object",
  _inlineSnapshots: "object",
  _addSnapshot: "function",
  match: "function",
  clear: "function",
  save: "function",
  getUncheckedKeys: "function",
};

/** A copy of the state with nothing to save. Jest's own methods can change it without changing the state. */
export const scratchCopy = (state: JestState, members: object = {}): JestState =>
  Object.assign(Object.create(state), { _inlineSnapshots: [], _uncheckedKeys: new Set(), _dirty: false, ...members });

/** Uses Jest's own search of the stack, which also sees through custom matchers. */
export function inlinePosition(state: JestState, error: Error | undefined): CallPosition | undefined {
  const copy = scratchCopy(state);
  try {
    copy._addSnapshot("", "", { isInline: true, error });
  } catch {
    return undefined; // The stack has no frame in the project.
  }
  const { file, line, column } = copy._inlineSnapshots[0]?.frame ?? {};
  return file && line && column ? { file, line, column } : undefined;
}

let knownHeader: string | undefined;

/** The header differs between releases, and Jest shows it only by writing a file. Call this before `save` is replaced. */
export function currentHeader(state: JestState): string {
  if (knownHeader !== undefined) return knownHeader;
  const folder = fs.mkdtempSync(path.join(process.getBuiltinModule("node:os").tmpdir(), "tb-header-"));
  try {
    const file = path.join(folder, "header.snap");
    scratchCopy(state, { _snapshotPath: file, _snapshotData: { "a 1": "" }, _dirty: true }).save();
    knownHeader = quickRead(file)?.split("\n", 1)[0] ?? "";
    return knownHeader;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** The error with which `jest --ci` refuses the header of the `.snap` file, if it does. */
export function headerError(state: JestState): Error | undefined {
  try {
    Reflect.construct(state.constructor, [state._snapshotPath, { updateSnapshot: "none" }]);
    return undefined;
  } catch (error) {
    return error as Error;
  }
}
