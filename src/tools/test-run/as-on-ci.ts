// `tb test --check` is the run that CI would make. On CI no runner stores a snapshot, unless it is told to.
import { UsageError } from "../../base/refusal";
import { isCI } from "../../host/ci";
import { env } from "../../host/env";
import type { Variables } from "../../runners/preload/variables";
import { RUNNERS } from "../../runners/registry";
import type { Runner } from "../../runners/runner";
import { callsOf } from "./script-lines";

/** Whether `tb` has a hook for the runner, which can keep it from writing. */
export const hasHook = ({ oldest }: Runner): boolean => oldest !== undefined;

/** `lines` are the command and its scripts. `withHooks` is false if every runner keeps its own snapshots. */
export function ciVariables(lines: readonly string[], withHooks: boolean): Variables {
  const unguarded = RUNNERS.filter((runner) => runner.updateFlags && !(withHooks && hasHook(runner)));
  for (const runner of unguarded) {
    const flag = callsOf(runner, lines)
      .flat()
      .find((word) => runner.updateFlags?.includes(word));
    if (flag === undefined) continue;
    throw new UsageError(
      `with ${flag}, ${runner.title} would write snapshots, so this run cannot check them: leave it out`,
    );
  }
  // `CI=false` stays as the user set it, unless CI is all that keeps a runner from writing.
  const needsCI = !isCI(env) && unguarded.some((runner) => callsOf(runner, lines).length > 0);
  return !env("CI") || needsCI ? { CI: "true" } : {};
}
