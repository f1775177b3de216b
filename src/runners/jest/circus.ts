// Under `tb test`, the way to each Jest test file's snapshot state that needs no setting.

import { recordProblem } from "../record";
import { leaveChildrenAlone } from "../switches";
import { expectStateOf, wrapJestState } from "./state";

interface Environment {
  global: { process?: { env: NodeJS.ProcessEnv } };
  handleTestEvent?(...event: unknown[]): unknown;
}

/** What Jest calls to run one test file. */
export type FileRunner = (
  globalConfig: unknown,
  config: { id?: string },
  environment: Environment,
  ...rest: unknown[]
) => Promise<unknown>;

export function wrapFileRunner(runFile: FileRunner): FileRunner {
  return async (globalConfig, config, environment, ...rest) => {
    const { global, handleTestEvent } = environment;
    let isWrapped = false;
    // The first event after the state is made comes before any of the project's set-up files.
    environment.handleTestEvent = (...event) => {
      if (!isWrapped && expectStateOf(global)?.snapshotState) {
        isWrapped = true;
        wrapJestState(global, "collect", config.id ?? "");
      }
      return handleTestEvent?.apply(environment, event);
    };
    leaveChildrenAlone(global.process?.env ?? {});
    const restore = leaveChildrenAlone(process.env);
    try {
      const result = await runFile(globalConfig, config, environment, ...rest);
      if (!isWrapped) recordProblem("jest", "its snapshot state was not found");
      return result;
    } finally {
      restore();
    }
  };
}
