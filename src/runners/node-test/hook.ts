// Replaces `t.assert.snapshot` and `t.assert.fileSnapshot` with assertions that compare in the same way, and report the
// result.
import { now, path } from "../../host/builtins";
import { readBytes } from "../../host/files";
import { purpose } from "../../host/run/log";
import { isUpdateRun } from "../../host/run/runner";
import { unpadded } from "../../inline/runner-literal";
import { isThrowExpected } from "../expected-throws";
import { recordProblem } from "../record";
import { type HookMode, positionIn, type RunnerAssertion } from "../report";
import { hookMode } from "../switches";
import { SnapshotsOfFile } from "./test-file";
import { isAllowedToFail, watchTests } from "./tests";

type Serializer = (value: unknown) => unknown;

interface Context {
  filePath?: string;
  fullName: string;
  signal: AbortSignal;
  after(hook: () => void): void;
}

interface TestModule {
  assert?: { register(name: string, assertion: (this: Context, ...args: never[]) => void): void };
  snapshot: {
    setDefaultSnapshotSerializers(serializers: Serializer[]): void;
    setResolveSnapshotPath(resolve: (testFile: string | undefined) => unknown): void;
  };
}

const HAS_RETURN =
  "has a carriage return, which node:test cannot store, so no patch was saved. Replace it in a serializer.";

const invalid = (code: string, message: string, cause?: unknown): Error =>
  Object.assign(new Error(message, { cause }), { code });

class Assertions {
  private readonly files = new Map<string, SnapshotsOfFile>();
  private readonly startedAt = now() - process.uptime() * 1000;
  serializers: Serializer[] = [(value) => JSON.stringify(value, null, 2)];
  resolvePath = (testFile: string | undefined): unknown => testFile && `${testFile}.snapshot`;

  constructor(private readonly mode: HookMode) {}

  private fileOf({ filePath = "" }: Context): SnapshotsOfFile {
    const file = this.files.get(filePath) ?? new SnapshotsOfFile(filePath, this.mode, this.startedAt);
    this.files.set(filePath, file);
    return file;
  }

  private serialize(value: unknown, options: { serializers?: Serializer[] }): unknown {
    if (typeof options !== "object" || options === null) {
      throw invalid("ERR_INVALID_ARG_TYPE", 'The "options" argument must be of type object.');
    }
    try {
      return (options.serializers ?? this.serializers).reduce((result, serializer) => serializer(result), value);
    } catch (cause) {
      throw invalid("ERR_INVALID_STATE", "The provided serializers did not generate a string.", cause);
    }
  }

  snapshot(context: Context, value: unknown, options = {}): void {
    const text = String(this.serialize(value, options));
    const { key, stored } = this.fileOf(context).nextEntry(context.fullName, () => {
      const file = this.resolvePath(context.filePath);
      if (typeof file !== "string") throw invalid("ERR_INVALID_STATE", "Invalid snapshot filename.");
      return path.resolve(file);
    });
    const old = stored === undefined ? null : unpadded(stored);
    // Node puts a line feed at each end of every text.
    const change = stored === `\n${text}\n` ? undefined : { old, new: text, padded: true };
    // Node would write the character as it is and read it back as a line feed, so the entry could never match.
    if (change && text.includes("\r")) throw invalid("ERR_INVALID_STATE", `Snapshot '${key}' ${HAS_RETURN}`);
    this.conclude(context, { kind: "entry", key, change });
  }

  fileSnapshot(context: Context, value: unknown, file: string, options = {}): void {
    const [target, text] = [path.resolve(file), this.serialize(value, options)];
    if (typeof text !== "string") throw invalid("ERR_INVALID_STATE", "The serializers did not generate a string.");
    const old = readBytes(target)?.toString() ?? null;
    const change = old === text ? undefined : { old, new: text, padded: false };
    this.conclude(context, { kind: "file", key: file, target, change });
  }

  private conclude(context: Context, made: Omit<RunnerAssertion, "test">): void {
    const { key, change } = made;
    const assertion = { ...made, test: context.fullName };
    if (change === undefined) return void this.fileOf(context).add(assertion);
    const { AssertionError } = process.getBuiltinModule("node:assert");
    const error =
      change.old === null
        ? invalid("ERR_INVALID_STATE", `Snapshot '${key}' not found.`)
        : new AssertionError({ actual: change.new, expected: change.old, operator: "strictEqual" });
    if (isAllowedToFail(context.signal) || isThrowExpected(error.stack)) throw error;
    assertion.position = positionIn(context.filePath ?? "", error.stack);
    if (this.fileOf(context).add(assertion)) return;
    if (this.mode !== "check") throw error;
    context.after(() => {
      throw error;
    });
  }

  report(exitCode: number): void {
    for (const file of this.files.values()) if (!file.report(exitCode)) process.exitCode ||= 1;
  }
}

/** Call this before the test file runs. */
export function hookNodeTest(): void {
  const mode = hookMode();
  if (mode === undefined || (isUpdateRun() && purpose !== "observe")) return;
  const { assert, snapshot } = process.getBuiltinModule("node:test") as unknown as TestModule;
  if (assert?.register === undefined) {
    recordProblem("node-test", `Node ${process.versions.node} cannot replace an assertion`);
    return;
  }
  const assertions = new Assertions(mode);
  const { setDefaultSnapshotSerializers, setResolveSnapshotPath } = snapshot;
  snapshot.setDefaultSnapshotSerializers = (serializers) => {
    setDefaultSnapshotSerializers(serializers);
    assertions.serializers = [...serializers];
  };
  snapshot.setResolveSnapshotPath = (resolve) => {
    setResolveSnapshotPath(resolve);
    assertions.resolvePath = resolve;
  };
  assert.register("snapshot", function (value: unknown, options?: object) {
    assertions.snapshot(this, value, options);
  });
  assert.register("fileSnapshot", function (value: unknown, file: string, options?: object) {
    assertions.fileSnapshot(this, value, file, options);
  });
  watchTests();
  process.on("exit", (code) => assertions.report(Number(process.exitCode ?? code)));
}
