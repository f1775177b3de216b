import { tempProject } from "../project/temp-project";
import type { Runner } from "./suite";

export const RUNNERS: Runner[] = ["jest", "vitest"];

const COMMANDS = {
  jest: ["node_modules/jest/bin/jest.js", "--runInBand"],
  vitest: ["node_modules/vitest/vitest.mjs", "run", "--pool=threads"],
};

/** A project that uses this repository's Jest or Vitest. */
export async function runnerProject(runner: Runner, files: Record<string, string>) {
  const project = await tempProject({ "package.json": '{ "jest": { "transform": {} } }\n', ...files });
  project.link(runner);
  const command = [process.execPath, ...COMMANDS[runner]];
  return Object.assign(project, {
    command,
    /** Runs a command of `tb` that takes the runner's command. */
    tbWith: (...args: string[]) => project.tb(...args, "--", ...command),
    plain: (env?: Record<string, string>) => project.run(process.execPath, COMMANDS[runner], { env }),
  });
}
