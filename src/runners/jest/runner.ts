import { EXPECT_CALLS } from "../others";
import type { Preload, Runner } from "../runner";
import type { FileRunner } from "./circus";
import { files } from "./files";
import type { Cleanup, ReadConfigs } from "./main";
import { noticeJest, wrapExport } from "./notice";

type Hook = typeof import("./hook");

function watch({ loadHook, onModule }: Preload): void {
  onModule(/[\\/]jest-circus[\\/](?:build[\\/])?runner\.js$/, (module) => {
    const exported = module.exports as FileRunner | { default: FileRunner };
    const runFile = typeof exported === "function" ? exported : exported.default;
    if (typeof runFile === "function") module.exports = loadHook<Hook>().wrapFileRunner(runFile);
  });
  onModule(/[\\/]jest-snapshot[\\/]build[\\/]index\.js$/, (module) => {
    wrapExport<Cleanup>(module, "cleanup", (cleanup) => loadHook<Hook>().wrapCleanup(cleanup));
  });
  onModule(/[\\/]jest-config[\\/]build[\\/]index\.js$/, (module) => {
    wrapExport<ReadConfigs>(module, "readConfigs", (read) => loadHook<Hook>().wrapReadConfigs(read));
  });
  onModule(/[\\/]jest-runner[\\/]build[\\/]index\.js$/, (module) => loadHook<Hook>().watchSchedule(module.exports));
}

export const jest: Runner = {
  name: "jest",
  title: "Jest",
  package: "jest",
  // Beside Jest's own workers, the pools of jest-light-runner.
  workerPackages: ["jest-cli", "jest-worker", "tinypool", "piscina"],
  commands: ["jest"],
  oldest: "27.0.0",
  calls: EXPECT_CALLS,
  files,
  updateFlags: ["-u", "--updateSnapshot", "--update-snapshot"],
  notice: noticeJest,
  watch,
};
