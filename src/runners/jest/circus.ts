// Under `tb test`, wraps jest-circus to reach each test file's snapshot state without any configuration.
import { jestExpectState } from "../../host/run/runner";
import { watchAddOns } from "../add-ons/file-matchers";
import { recordProblem } from "../record";
import { hookMode } from "../switches";
import { isUpdating, reportBrokenOff, wrapJestState } from "./state";

interface Environment {
  global: object;
  handleTestEvent?(...event: unknown[]): unknown;
}

/** What Jest calls to run one test file. */
export type FileRunner = (
  globalConfig: { updateSnapshot?: string },
  config: { id?: string; name?: string },
  environment: Environment,
  ...rest: unknown[]
) => Promise<unknown>;

/** An update mode that Jest does not know. It then writes nothing, and unlike under `none` it refuses no header. */
const UNDECIDED = "undecided";

/** Jest 27 calls a project's id its name. */
export const projectId = ({ id, name }: Parameters<FileRunner>[1]): string => id ?? name ?? "";

export function wrapFileRunner(runFile: FileRunner): FileRunner {
  return (globalConfig, config, environment, ...rest) => {
    const [mode, { updateSnapshot }] = [hookMode(), globalConfig];
    if (mode === undefined || isUpdating(updateSnapshot)) return runFile(globalConfig, config, environment, ...rest);
    const { global, handleTestEvent } = environment;
    watchAddOns(rest[0], global);
    let hasState = false;
    // The first event after the state is made comes before any of the project's set-up files.
    environment.handleTestEvent = (...event) => {
      const state = hasState ? undefined : jestExpectState(global)?.snapshotState;
      if (state) {
        hasState = true;
        if (state._updateSnapshot === UNDECIDED) state._updateSnapshot = "none";
        wrapJestState(global, mode, projectId(config));
      }
      return handleTestEvent?.apply(environment, event);
    };
    const ownConfig = updateSnapshot === "new" ? globalConfig : { ...globalConfig, updateSnapshot: UNDECIDED };
    // An `await` here would add a frame of this file to the stack of every failure.
    return runFile(ownConfig, config, environment, ...rest)
      .then((result) => {
        if (!hasState) recordProblem("jest", "its snapshot state was not found");
        return result;
      })
      .finally(reportBrokenOff);
  };
}
