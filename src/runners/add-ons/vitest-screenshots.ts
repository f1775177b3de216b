// The half of Vitest's `toMatchScreenshot` that runs in its main process. Vitest compares in the update mode "none", in
// which it writes no baseline, and leaves the new picture among the run's attachments.
import { path } from "../../host/builtins";
import { readBytes, statOf } from "../../host/files";
import { fileAssertion, filesNamed } from "../file-assertion";
import { recordProblem } from "../record";
import { SCREENSHOT_COMMAND, type ScreenshotAnswer } from "./vitest-page";

interface CommandContext {
  testPath: string;
  project: { serializedConfig: { snapshotOptions: object }; config: { browser: { name: string } } };
}

type BrowserCommand = (context: CommandContext, ...args: unknown[]) => Promise<ScreenshotAnswer>;

export interface BrowserProject {
  config: { browser?: { enabled?: boolean } };
  browser?: { commands?: Record<string, BrowserCommand>; parent?: { commands?: Record<string, BrowserCommand> } };
  _initBrowserProvider?(): Promise<void>;
}

function withoutUpdates(context: CommandContext): CommandContext {
  const config = context.project.serializedConfig;
  const serializedConfig = { ...config, snapshotOptions: { ...config.snapshotOptions, updateSnapshot: "none" } };
  const get = (project: object, name: PropertyKey): unknown =>
    name === "serializedConfig" ? serializedConfig : Reflect.get(project, name);
  return { ...context, project: new Proxy<CommandContext["project"]>(context.project, { get }) };
}

/**
 * Starts the command, and finds its baseline's path by spying on `readFile`, which it calls before its first `await`.
 * Its answer lacks that path if the baseline matches or is missing.
 */
function startWatched<Result>(start: () => Result): [Result, target: string | undefined] {
  const { promises } = process.getBuiltinModule("node:fs");
  const { syncBuiltinESMExports } = process.getBuiltinModule("node:module");
  const { readFile } = promises;
  let target: string | undefined;
  promises.readFile = ((file: string, ...rest: []) => {
    target ??= path.resolve(file);
    return readFile(file, ...rest);
  }) as typeof readFile;
  syncBuiltinESMExports();
  try {
    return [start(), target];
  } finally {
    promises.readFile = readFile;
    syncBuiltinESMExports();
  }
}

/** The other baselines of this browser and platform, if they lie in Vitest's usual folder for the test file. */
function siblingsOf(target: string, { testPath, project }: CommandContext): string[] | undefined {
  const [folder, ending] = [path.dirname(target), `-${project.config.browser.name}-${process.platform}.png`];
  const isUsual = path.resolve(folder, "..", "..", path.basename(folder)) === path.resolve(testPath);
  return isUsual ? filesNamed(folder, (name) => name.endsWith(ending)) : undefined;
}

/** Adds the assertion to the command's answer, for the page to decide about. */
export function wrapScreenshotCommand(command: BrowserCommand): BrowserCommand {
  return async (context, ...args) => {
    const [comparison, target] = startWatched(() => command(withoutUpdates(context), ...args));
    const answer = await comparison;
    if (target === undefined) return answer;
    // For a missing baseline the new picture is called the reference. A picture that kept changing is not saved at all.
    const saved = answer.pass ? undefined : statOf(target) ? answer.actual : answer.reference;
    const value = saved ? readBytes(typeof saved === "string" ? saved : saved.path) : undefined;
    if (!answer.pass && value === undefined) return answer;
    return { ...answer, assertion: { ...fileAssertion(target, value), siblings: siblingsOf(target, context) } };
  };
}

const hooked = new WeakSet<object>();

/** A project gets its browser's commands only shortly before it opens the browser. */
export function hookScreenshots(project: BrowserProject, isUpdating: () => boolean): void {
  if (hooked.has(project) || !project.config.browser?.enabled) return;
  hooked.add(project);
  const stepAside = (): void => recordProblem("vitest", "this version compares screenshots in an unknown way");
  const open = project._initBrowserProvider;
  if (open === undefined) {
    stepAside();
    return;
  }
  project._initBrowserProvider = async () => {
    await open.call(project);
    if (project.browser === undefined) return;
    const { commands, parent } = project.browser;
    const command = parent?.commands?.[SCREENSHOT_COMMAND];
    if (commands === undefined || command === undefined) return stepAside();
    const wrapped = wrapScreenshotCommand(command);
    commands[SCREENSHOT_COMMAND] ??= (...args) => (isUpdating() ? command : wrapped)(...args);
  };
}
