// Vitest's main process: it gives each project the set-up file, and receives the reports of their test files.
import { now, path } from "../../host/builtins";
import { recordProblem, recordReport, recordStart } from "../record";
import type { FileReport, HookMode, HookProblem } from "../report";
import { hookMode, leaveChildrenAlone } from "../switches";
import { CHANNEL, type Provided, type Task, testsIn } from "./task";

interface VitestProject {
  config: { setupFiles: string[]; experimental?: { viteModuleRunner?: boolean } };
  vite?: { config?: { server?: { fs?: { allow?: string[] } } } };
  provide(key: string, value: Provided): void;
}

export interface Vitest {
  version?: string;
  config: { reporters: unknown[]; snapshotOptions?: { updateSnapshot?: string } };
  projects: VitestProject[];
  reporters: unknown[];
  start(...filters: unknown[]): Promise<unknown>;
}

/** Tells the preloaded script, which at exit reports a Vitest that no hook has reached. */
const markHooked = (): boolean => Reflect.set(globalThis, Symbol.for("test-better.vitest"), true);

const isOurs = (reporter: unknown): boolean => CHANNEL in Object(reporter);

const hasPassed = ({ result }: Task): boolean => result?.state === "pass";

function reporterFor(vitest: Vitest, mode: HookMode): object {
  const update = vitest.config.snapshotOptions?.updateSnapshot;
  const isUpdate = update === "all";
  // From version 4 on, obsolete entries fail a run that may write nothing, as on CI.
  const obsoleteFails = update === "none" && !vitest.version?.startsWith("3.");
  let startedAt = now();
  return {
    [CHANNEL]: true,
    onTestRunStart(): void {
      startedAt = now();
    },
    onTestModuleEnd({ task }: { task: Task["file"] }): void {
      const report = task.meta[CHANNEL] as FileReport | HookProblem | undefined;
      // Other reporters would store it, and a merge of their files would bring it here again.
      delete task.meta[CHANNEL];
      if (report && "problem" in report) recordProblem("vitest", report.problem);
      else if (report) recordReport(report, { mode, startedAt, obsoleteFails });
      else if (mode === "collect" && !isUpdate && !task.meta.typecheck && testsIn(task).some(hasPassed)) {
        recordProblem("vitest", "its tests ran without tb's set-up file");
      }
    },
  };
}

function addSetupFile(project: VitestProject, mode: HookMode): void {
  // Vitest evaluates a TypeScript file itself, also in node_modules, and so anew for each test file. Node would refuse it.
  const ending = project.config.experimental?.viteModuleRunner === false ? "mjs" : "mts";
  const file = path.join(__dirname, `vitest-setup.${ending}`).replaceAll(path.sep, "/");
  if (project.config.setupFiles.includes(file)) return;
  project.config.setupFiles = [file, ...project.config.setupFiles];
  // For jsdom and its kin, Vite serves no file from outside the project, where a parent folder may have installed us.
  project.vite?.config?.server?.fs?.allow?.push(file);
  project.provide(CHANNEL, { mode, hooks: path.join(__dirname, "hook-vitest.js") });
}

/** `reporters` are those of the settings, or once Vitest has made them the reporters themselves. */
function addReporter(vitest: Vitest, reporters: unknown[], mode: HookMode): void {
  if (reporters.some(isOurs)) return;
  reporters.unshift(reporterFor(vitest, mode));
  recordStart("vitest");
  markHooked();
}

/** The plug-in's work, for every project at once. */
export function configureVitest(vitest: Vitest): void {
  const mode = hookMode();
  if (mode === undefined) return;
  for (const project of vitest.projects) addSetupFile(project, mode);
  addReporter(vitest, vitest.config.reporters, mode);
}

/** Under `tb test`, does the plug-in's work when a run starts. `exported` is the module that has Vitest's main class. */
export function wrapVitestStart(exported: object): void {
  const main = Object.values(exported).find((each) => typeof each === "function" && each.name === "Vitest");
  const start: Vitest["start"] | undefined = main?.prototype.start;
  if (start === undefined) return;
  main.prototype.start = function (this: Vitest, ...filters: unknown[]): Promise<unknown> {
    const isKnown =
      Array.isArray(this.reporters) &&
      Array.isArray(this.projects) &&
      this.projects.every(({ config, provide }) => Array.isArray(config?.setupFiles) && provide !== undefined);
    if (isKnown) {
      for (const project of this.projects) addSetupFile(project, "collect");
      addReporter(this, this.reporters, "collect");
    } else recordProblem("vitest", "its projects or reporters have another form");
    markHooked();
    leaveChildrenAlone(process.env);
    return start.apply(this, filters);
  };
}
