import { tempProject } from "../project/temp-project";
import type { Runner } from "./suite";

export const RUNNERS: Runner[] = ["jest", "vitest"];

const ARGUMENTS = {
  jest: ["node_modules/jest/bin/jest.js", "--runInBand"],
  vitest: ["node_modules/vitest/vitest.mjs", "run", "--pool=threads"],
};

/** A project that runs Jest or Vitest, once the caller has linked that. `node` is the program that runs it. */
export async function projectFor(runner: Runner, files: Record<string, string>, node = process.execPath) {
  const project = await tempProject({ "package.json": '{ "jest": { "transform": {} } }\n', ...files });
  const command = [node, ...ARGUMENTS[runner]];
  return Object.assign(project, {
    runnerName: runner,
    command,
    /** Runs a command of `tb` that takes the runner's command. */
    tbWith: (...args: string[]) =>
      project.run(process.execPath, [project.bin, ...args, "--", ...command], { env: { NO_COLOR: "1" } }),
    plain: (env = {}, ...flags: string[]) =>
      project.run(command[0], [...command.slice(1), ...flags], { env: { NO_COLOR: "1", ...env } }),
  });
}

export type RunnerProject = Awaited<ReturnType<typeof projectFor>>;

/** A project with this repository's Jest or Vitest. */
export async function runnerProject(runner: Runner, files: Record<string, string> = {}) {
  const project = await projectFor(runner, files);
  project.link(runner);
  return project;
}
