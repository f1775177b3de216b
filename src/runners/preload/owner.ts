// Whose process this is. It starts as a launcher, such as npm or a script, which passes the run on to its children.
// Once a runner owns it, the run's variables leave `process.env`, and only that runner's own workers get them.
import { isOlder } from "../../base/version";
import type { LaunchEvent, Runner } from "../runner";
import { type PackageFile, packageFileAt } from "./packages";
import { narrowFor, runtimeTestedBy } from "./runtimes";
import {
  addPreload,
  FOLDER,
  PRELOAD,
  PURPOSE,
  read,
  repair,
  runVariablesIn,
  SWITCH,
  type Variables,
  WORKER,
  withdraw,
} from "./variables";

const fs = process.getBuiltinModule("node:fs");
const realEnv = process.env;

/** Stands for any runner that `tb` has no description of. */
const UNKNOWN: Runner = { name: "unknown", title: "The runner", commands: [] };

const isFunction = (name: string): boolean =>
  typeof Object.getOwnPropertyDescriptor(globalThis, name)?.value === "function";

const hasTestGlobals = (): boolean => (isFunction("describe") && isFunction("it")) || isFunction("test");

/** An ES module's import of node:test shows only in this list. */
const hasLoadedNodeTest = (): boolean =>
  (Reflect.get(process, "moduleLoadList") as string[] | undefined)?.includes(
    "NativeModule internal/test_runner/harness",
  ) === true;

export const isCommandOf = ({ commands }: Runner, file: PackageFile): boolean =>
  file.commands.some((command) => commands.includes(command));

export const isPartOf = (runner: Runner, { name }: PackageFile): boolean =>
  name === runner.package || runner.workerPackages?.includes(name) === true;

export class Ownership {
  readonly variables = runVariablesIn(realEnv);
  private owner: Runner | undefined;
  /** The mark of a worker that this process has itself, and which its children therefore merely inherit. */
  private readonly ownMarks = new Set(Object.keys(realEnv));

  constructor(private readonly nodeTest: Runner | undefined) {}

  /** Tells `tb`. Each thread appends to the same file, in lines that are too short to be torn. */
  tell(event: LaunchEvent): void {
    const folder = this.variables[FOLDER];
    try {
      if (folder) fs.appendFileSync(`${folder}/launch-${process.pid}.jsonl`, `\n${JSON.stringify(event)}`);
    } catch {
      // The run is over, or its folder is outside this container.
    }
  }

  /** Whether the hook of `runner` may work here. An add-on, which has no command, works in any runner's process. */
  allowsHook(runner: Runner): boolean {
    const isOthers = this.owner !== undefined && this.owner !== runner && runner.commands.length > 0;
    return this.variables[SWITCH] === "collect" && !isOthers;
  }

  /** Gives the process to `runner`, unless another has it or tests are already running in it. */
  claim(runner: Runner, version?: string): boolean {
    if (this.owner === undefined) {
      const running = this.runnerInProgress();
      this.giveTo(running ?? runner, running && running !== runner ? undefined : version);
    }
    return this.owner === runner;
  }

  giveTo(runner: Runner, version = runner === this.nodeTest ? process.versions.node : undefined): void {
    this.owner = runner;
    if (this.variables[WORKER] === undefined) {
      this.tell({ type: "runner-start", runner: runner.name, version, folder: process.cwd() });
    }
    if (version && runner.oldest && isOlder(version, runner.oldest)) this.variables[SWITCH] = "off";
    // This is where `env` of src/host/env.ts finds them. Jest copies the property into each sandbox.
    Object.defineProperty(process, Symbol.for("test-better.variables"), { value: this.variables, configurable: true });
    withdraw(realEnv);
  }

  private runnerInProgress(): Runner | undefined {
    return hasTestGlobals() ? UNKNOWN : hasLoadedNodeTest() ? (this.nodeTest ?? UNKNOWN) : undefined;
  }

  /** Some runners give no sign when they start, so this looks again each time that a child starts. */
  private currentOwner(): Runner | undefined {
    const running = this.owner === undefined ? this.runnerInProgress() : undefined;
    if (running) this.giveTo(running);
    return this.owner;
  }

  private isWorker(runner: Runner, env: Variables, words: readonly string[]): boolean {
    const { workerVariable } = runner;
    if (workerVariable !== undefined) return env[workerVariable] !== undefined && !this.ownMarks.has(workerVariable);
    if (hasTestGlobals()) return false;
    // `fork` hands this process's own Node options to any child. A test that starts the runner again uses its command.
    const files = words.flatMap((word) => (process.execArgv.includes(word) ? [] : (packageFileAt(word) ?? [])));
    return files.some((file) => isPartOf(runner, file)) && !files.some((file) => isCommandOf(runner, file));
  }

  private handOn(env: Variables, runner: Runner): void {
    Object.assign(env, this.variables, { [WORKER]: runner.name });
    addPreload(env, this.variables[PRELOAD] ?? "");
  }

  private prepareNextLauncher(env: Variables, words: readonly string[]): void {
    // A package manager hands a script to the shell as its last argument.
    const runtime = runtimeTestedBy(words.join(" ")) ?? runtimeTestedBy(words.at(-1) ?? "");
    if (runtime === undefined) repair(env);
    else {
      narrowFor(runtime, env);
      this.tell({ type: "runner-start", runner: runtime, folder: process.cwd() });
    }
  }

  prepareProcess(env: Variables, words: readonly string[]): void {
    const owner = this.currentOwner();
    if (owner !== undefined) {
      withdraw(env);
      if (this.isWorker(owner, env, words)) this.handOn(env, owner);
    } else if (read(env, PURPOSE) !== undefined) this.prepareNextLauncher(env, words);
    else if (this.variables[PURPOSE] === "check") {
      // A launcher that drops the run's variables loses the hook. Even so, `--check` must write nothing.
      Object.assign(env, { CI: env.CI ?? realEnv.CI ?? "true", [FOLDER]: this.variables[FOLDER], [PURPOSE]: "check" });
    }
  }

  /** A thread is part of its process, whoever starts it. */
  prepareThread(env: Variables): void {
    const owner = this.currentOwner();
    if (owner !== undefined) this.handOn(env, owner);
  }

  /** Takes a worker for the runner that has started it. */
  adoptWorker(runners: readonly Runner[]): boolean {
    const name = this.variables[WORKER];
    const marked = runners.find(({ workerVariable }) => workerVariable && this.ownMarks.has(workerVariable));
    const runner = name === undefined ? marked : (runners.find((each) => each.name === name) ?? UNKNOWN);
    if (runner) this.giveTo(runner);
    return runner !== undefined;
  }
}
