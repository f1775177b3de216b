import type { Preload, Runner } from "../runner";
import type { FileRunner } from "./circus";

type Hook = typeof import("./hook");

/** Jest is started in many ways, by react-scripts and Nx among others, but each loads these files. */
function watch({ loadHook, onModule }: Preload): void {
  onModule(/[\\/]@jest[\\/]core[\\/]build[\\/](?:index|jest)\.js$/, () => loadHook<Hook>().recordStart("jest"));
  onModule(/[\\/]jest-circus[\\/](?:build[\\/])?runner\.js$/, (module) => {
    const exported = module.exports as FileRunner | { default: FileRunner };
    const runFile = typeof exported === "function" ? exported : exported.default;
    if (typeof runFile === "function") module.exports = loadHook<Hook>().wrapFileRunner(runFile);
  });
  onModule(/[\\/]jest-jasmine2[\\/]build[\\/]index\.js$/, () => {
    loadHook<Hook>().recordProblem("jest", "it does not run on jest-circus");
  });
}

export const jest: Runner = {
  name: "jest",
  title: "Jest",
  package: "jest",
  commands: ["jest"],
  oldest: "29.0.0",
  dialect: "jest",
  watch,
};
