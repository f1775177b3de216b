// The flag that `tb test` and `tb prune` share.
import type { Invocation } from "./command";

export const RUNNER_FLAG = {
  "no-runner-snapshots": { help: "leave Jest's and Vitest's own snapshots to the runner" },
};

export const runnerOptions = ({ flags }: Invocation): { runnerSnapshots: boolean } => ({
  runnerSnapshots: !flags["no-runner-snapshots"],
});
