// Decides which runner owns this process. A process starts as a launcher, such as npm or a script, which passes
// the run's variables on. Once a runner owns it, they leave `process.env`, and only that runner's workers get them.
import { isOlder } from "../../base/version";
import type { LaunchEvent, Runner } from "../runner";
import { forbidWrites } from "./no-writes";
import { type PackageFile, packageFileAt } from "./packages";
import { narrowFor, runtimeTestedBy } from "./runtimes";
import {
  addPreload,
  FOLDER,
  PRELOAD,
  PURPOSE,
  readRunVariable,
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

const isGlobalFunction = (name: string): boolean =>
  typeof Object.getOwnPropertyDescriptor(globalThis, name)?.value === "function";

const hasTestGlobals = (): boolean =>
  (isGlobalFunction("describe") && isGlobalFunction("it")) || isGlobalFunction("test");

/** Node's list of loaded built-in modules is the only sign that an ES module has imported node:test. */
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
  readonly isCheck = this.variables[PURPOSE] === "check";
  private owner: Runner | undefined;
  /**
   * The variables that this process started with. If a `workerVariable` is among them, a child that inherits it is not
   * a worker.
   */
  private readonly initialNames = new Set(Object.keys(realEnv));

  /** The run's variables, once they have left `process.env`. A hook or the library may load before that happens. */
  private readonly withdrawn: Variables = {};

  constructor(private readonly nodeTest: Runner | undefined) {
    // This is where `env` of src/host/env.ts finds them. Jest copies the property into each sandbox.
    Object.defineProperty(process, Symbol.for("test-better.variables"), { value: this.withdrawn, configurable: true });
  }

  /** Logs an event for `tb`. All threads append to one file, in lines short enough not to interleave. */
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

  /**
   * Makes `runner` the owner of this process, unless it has another owner or tests are already running. Returns whether
   * `runner` owns it.
   */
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
    Object.assign(this.withdrawn, this.variables);
    withdraw(realEnv);
    if (this.isCheck && (runner.oldest === undefined || this.variables[SWITCH] === "off")) forbidWrites(runner);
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
    if (workerVariable !== undefined)
      return env[workerVariable] !== undefined && !this.initialNames.has(workerVariable);
    if (hasTestGlobals()) return false;
    // Node options are ignored, since `fork` passes them to any child. A child that runs the runner's command was
    // started by a test, and is not a worker.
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
    } else if (readRunVariable(env, PURPOSE) !== undefined) this.prepareNextLauncher(env, words);
    else if (this.isCheck) {
      // A launcher that drops the run's variables loses the hook. Even so, `--check` must write nothing.
      Object.assign(env, { CI: env.CI ?? realEnv.CI ?? "true", [FOLDER]: this.variables[FOLDER], [PURPOSE]: "check" });
    }
  }

  /** A thread is part of its process, whoever starts it. */
  prepareThread(env: Variables): void {
    const owner = this.currentOwner();
    if (owner !== undefined) this.handOn(env, owner);
  }

  /** If a runner started this process as its worker, gives the process to that runner and returns true. */
  adoptWorker(runners: readonly Runner[]): boolean {
    const name = this.variables[WORKER];
    const marked = runners.find(({ workerVariable }) => workerVariable && this.initialNames.has(workerVariable));
    const runner = name === undefined ? marked : (runners.find((each) => each.name === name) ?? UNKNOWN);
    if (runner) this.giveTo(runner);
    return runner !== undefined;
  }
}
