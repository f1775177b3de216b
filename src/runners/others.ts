// The runners and add-ons that `tb` only recognises. It cannot see their own snapshots, and says so.
import { files as avaFiles } from "./ava/files";
import { files as bunFiles } from "./bun/files";
import { files as denoFiles } from "./deno/files";
import { files as rstestFiles } from "./rstest/files";
import type { Runner } from "./runner";
import { files as tapFiles } from "./tap/files";

/** The snapshot matchers of Jest, which many others have taken over. */
export const EXPECT_CALLS = /\.to(?:Match|Throw)\w*Snapshot\(/;

/** The calls of the libraries that add snapshots to a runner without any. */
const LIBRARY_CALLS = /\.to(?:Match|Throw)\w*Snapshot\(|\.matchSnapshot\(|["']snap-shot[\w-]*["']/;

const withoutSnapshots = (name: string, title: string, more: Partial<Runner> = {}): Runner => ({
  name,
  title,
  package: name,
  commands: [name],
  calls: LIBRARY_CALLS,
  ...more,
});

const jestAddOn = (name: string, calls = EXPECT_CALLS): Runner => ({
  name,
  title: name,
  commands: [],
  calls,
  updateFlags: ["-u"],
});

export const OTHER_RUNNERS: readonly Runner[] = [
  {
    name: "ava",
    title: "AVA",
    package: "ava",
    commands: ["ava"],
    calls: /\bt\w*\.snapshot\(/,
    files: avaFiles,
    updateFlags: ["--update-snapshots", "-u"],
  },
  {
    name: "bun",
    title: "Bun",
    commands: ["bun test"],
    leavesEmptyFiles: true,
    calls: EXPECT_CALLS,
    files: bunFiles,
    updateFlags: ["--update-snapshots", "-u"],
  },
  {
    name: "deno",
    title: "Deno",
    commands: ["deno test"],
    calls: /testing(?:@[^/]*)?\/(?:unstable-)?snapshot|\bt\.assertSnapshot\(|\bassertSnapshot\(\s*t\s*,/,
    files: denoFiles,
    updateFlags: ["--update-snapshots", "--update", "-u"],
    // Deno's own flag does not reach its standard library, which reads the arguments of the tests.
    updateNote: "With @std/testing the flag is `-- --update`.",
  },
  {
    name: "tap",
    title: "tap",
    package: "tap",
    commands: ["tap"],
    workerVariable: "TAP_CHILD_ID",
    calls: /\.(?:resolveM|m)atchSnapshot\(/,
    files: tapFiles,
    updateFlags: ["--snapshot", "TAP_SNAPSHOT=1"],
  },
  {
    name: "rstest",
    title: "Rstest",
    package: "@rstest/core",
    workerPackages: ["tinypool"],
    commands: ["rstest"],
    calls: EXPECT_CALLS,
    files: rstestFiles,
    updateFlags: ["-u", "--update"],
  },
  { ...jestAddOn("jest-jasmine2"), replaces: "jest" },
  { ...jestAddOn("jest-light-runner"), replaces: "jest" },
  {
    ...jestAddOn("jest-specific-snapshot", /\.toMatchSpecificSnapshot\(/),
    addsTo: "jest",
    updateNote: "Its files can have any name, so give tb their glob, as in `--files '**/*.shot'`.",
  },
  withoutSnapshots("mocha", "Mocha"),
  withoutSnapshots("jasmine", "Jasmine"),
  withoutSnapshots("qunit", "QUnit"),
  withoutSnapshots("uvu", "uvu", { calls: undefined }),
  withoutSnapshots("tape", "tape", {
    notice: ({ onModule, claim }) => onModule(/[\\/]node_modules[\\/]tape[\\/]index\.js$/, (_, file) => claim(file)),
  }),
];
