// Vitest's main process: when a run starts, each project gets the set-up file, and the run gets the reporter.
import { fs, path } from "../../host/builtins";
import { purpose } from "../../host/run/log";
import { type BrowserProject, hookScreenshots } from "../add-ons/vitest-screenshots";
import { recordProblem } from "../record";
import { hookMode } from "../switches";
import { type ReportedRun, reporterFor } from "./reporter";
import { CHANNEL, type Provided } from "./task";

interface Inlining {
  inlineFiles?: string[];
}

interface ViteServer {
  config?: { server?: { fs?: { allow?: string[] } } };
}

type VitestProject = ReportedRun["projects"][number] &
  BrowserProject & {
    config: { setupFiles: string[]; experimental?: { viteModuleRunner?: boolean } };
    vite?: ViteServer;
    browser?: { vite?: ViteServer };
    /**
     * These decide which files Vite evaluates and which Node does: `vitenode` in Vitest 3, and `_resolver` in later
     * versions.
     */
    vitenode?: { options?: { deps?: Inlining } };
    _resolver?: { options?: Inlining };
    provide(key: string, value: Provided): void;
  };

export interface Vitest extends ReportedRun {
  projects: VitestProject[];
  reporters: unknown[];
}

let hasPlugin = false;

function addSetupFile(project: VitestProject, provided: Provided): void {
  // Vitest evaluates a TypeScript file itself, also in node_modules, and so anew for each test file. Node would refuse it.
  const ending = project.config.experimental?.viteModuleRunner === false ? "mjs" : "mts";
  const file = path.join(__dirname, `vitest-setup.${ending}`).replaceAll(path.sep, "/");
  project.provide(CHANNEL, provided);
  if (project.config.setupFiles.includes(file)) return;
  project.config.setupFiles = [file, ...project.config.setupFiles];
  // This outranks `server.deps.external`, as it does for the project's own set-up files.
  const inlining = project._resolver?.options ?? project.vitenode?.options?.deps;
  if (inlining) inlining.inlineFiles = [...(inlining.inlineFiles ?? []), file];
  // For jsdom and browsers, Vite serves no file from outside the project, where a parent folder may have installed us.
  const allowIn = (server?: ViteServer) => server?.config?.server?.fs?.allow?.push(file);
  allowIn(project.vite);
  // Before version 5 a browser has a server of its own, which may not exist yet.
  const open = project._initBrowserProvider;
  if (open === undefined) return;
  project._initBrowserProvider = async () => {
    await open.call(project);
    allowIn(project.browser?.vite);
  };
}

function hookRun(vitest: Vitest): void {
  const mode = hookMode();
  if (mode === undefined && !hasPlugin) return;
  const isKnown =
    Array.isArray(vitest.reporters) &&
    Array.isArray(vitest.projects) &&
    vitest.projects.every(({ config, provide }) => Array.isArray(config?.setupFiles) && provide !== undefined);
  if (!isKnown) {
    if (mode) recordProblem("vitest", "its projects or reporters have another form");
    return;
  }
  const hook = path.join(__dirname, "hook-vitest.js");
  const provided = { mode, hasPlugin, hook, overridesUpdate: mode !== undefined && purpose === "observe" };
  const isUpdating = (): boolean =>
    vitest.config.snapshotOptions?.updateSnapshot === "all" && !provided.overridesUpdate;
  for (const project of vitest.projects) {
    addSetupFile(project, provided);
    // Version 3 has no screenshots to compare.
    if (mode && !vitest.version?.startsWith("3.")) hookScreenshots(project, isUpdating);
  }
  if (mode && !vitest.reporters.some((reporter) => CHANNEL in Object(reporter))) {
    vitest.reporters.unshift(reporterFor(vitest, mode));
  }
}

const wrapped = new WeakSet<object>();

/** The command calls `start`. Editors and other programs skip it, but every run goes through `runFiles`. */
function wrapPrototype(prototype: Record<string, unknown>): void {
  if (wrapped.has(prototype)) return;
  wrapped.add(prototype);
  for (const name of ["start", "runFiles"]) {
    const method = prototype[name];
    if (typeof method !== "function") continue;
    prototype[name] = function (this: Vitest, ...args: unknown[]): unknown {
      hookRun(this);
      return method.apply(this, args);
    };
  }
}

/** `exported` is the module that has Vitest's main class. */
export function wrapVitestStart(exported: object): void {
  const main = Object.values(exported).find((each) => typeof each === "function" && each.name === "Vitest");
  if (main !== undefined) wrapPrototype(main.prototype);
}

/** The plug-in's work, when Vitest hands it the instance. */
export function configureVitest(vitest: Vitest): void {
  hasPlugin = true;
  wrapPrototype(Object.getPrototypeOf(vitest));
}

/** Finds Vitest's main class on disk, since a plug-in gets no instance in Vitest 3.0, or at the root of `projects`. */
export async function configureVitestAt(root: string): Promise<void> {
  hasPlugin = true;
  const [modules, { pathToFileURL }] = [process.getBuiltinModule("node:module"), process.getBuiltinModule("node:url")];
  try {
    const home = modules.createRequire(path.join(root, "package.json")).resolve("vitest/package.json");
    const folder = path.join(home, "..", "dist", "chunks");
    for (const name of fs.readdirSync(folder).filter((each) => /^cli-api\..*js$/.test(each))) {
      wrapVitestStart(await import(pathToFileURL(path.join(folder, name)).href));
    }
  } catch {
    // This project has no Vitest of a known layout, so only `configureVitest` can find the class.
  }
}
