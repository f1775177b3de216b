// The same tests, written once for this library and once for a runner's own assertions.
import { type Project, type Result, tempProject } from "../test/project/temp-project";

export const RUNNERS = ["vitest", "jest"] as const;
export const SIDES = ["ours", "peer"] as const;
export type Runner = (typeof RUNNERS)[number];
export type Side = (typeof SIDES)[number];

export const TITLES = { vitest: "Vitest", jest: "Jest" };

/** The source of the function that makes every benchmark's values. */
export const RECORD =
  "const record = (n) => ({ id: n, name: `User ${n}`, email: `user${n}@example.com`, active: n % 2 === 0, " +
  'score: n * 1.5, role: n % 3 === 0 ? "admin" : "member" });';

/** The source of a process's peak memory in MB. On Linux `maxRSS` is at least what the parent had when it forked. */
export const PEAK_MEMORY = `(process.platform === "linux"
  ? /VmHWM:\\s*(\\d+)/.exec(process.getBuiltinModule("node:fs").readFileSync("/proc/self/status", "utf8"))[1]
  : process.resourceUsage().maxRSS) / 1024`;

export const lines = (count: number, line: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => line(n)).join("\n");

/** Each call, as a function of the source of its arguments. */
export const CALLS = {
  ours: {
    file: (value: string, name: string) => `assertSnapshot(${value}, ${name});`,
    hidingId: (value: string, name: string) => `assertSnapshot(${value}, ${name}, { redact: { ".id": "[id]" } });`,
    hidingIds: (list: string, name: string) => `assertSnapshot(${list}, ${name}, { redact: { "[].id": "[id]" } });`,
    inline: (value: string) => `assertInlineSnapshot(${value});`,
    equal: (a: string, b: string) => `check(${a}).satisfies(eq(${b}));`,
  },
  peer: {
    file: (value: string) => `expect(${value}).toMatchSnapshot();`,
    hidingId: (value: string) => `expect(${value}).toMatchSnapshot({ id: expect.any(Number) });`,
    // Copying the records takes the runners less time than a property matcher for each.
    hidingIds: (list: string) => `expect(${list}.map((each) => ({ ...each, id: "[id]" }))).toMatchSnapshot();`,
    inline: (value: string) => `expect(${value}).toMatchInlineSnapshot();`,
    equal: (a: string, b: string) => `expect(${a}).toEqual(${b});`,
  },
};

export type Calls = (typeof CALLS)["ours"];

/** A test file in the style that is usual for the runner: ESM for Vitest, CommonJS for Jest. It imports what it uses. */
export function testFile(runner: Runner, side: Side, body: string): string {
  const load = (names: string, from: string): string =>
    runner === "vitest" ? `import { ${names} } from "${from}";\n` : `const { ${names} } = require("${from}");\n`;
  const used = new Set(body.match(/\b(assertSnapshot|assertInlineSnapshot|check|eq)(?=\()/g));
  const own = side === "ours" ? load([...used].join(", "), "test-better") : "";
  return `${runner === "vitest" ? load("expect, test", "vitest") : ""}${own}${RECORD}\n${body}\n`;
}

/** A measurement of a run that went wrong would mean nothing. */
export function succeeded(result: Result): Result {
  if (result.code !== 0) throw new Error(`a benchmark's command ended with ${result.code}:\n${result.output}`);
  return result;
}

export async function timed(work: () => Promise<Result>): Promise<number> {
  const start = performance.now();
  succeeded(await work());
  return performance.now() - start;
}

export function runnerProject(runner: Runner, files: Record<string, string>): Promise<Project> {
  const manifest = runner === "vitest" ? { type: "module" } : { jest: { cacheDirectory: "node_modules/.cache" } };
  return tempProject({ "package.json": JSON.stringify(manifest), ...files });
}

/** Stores every snapshot of a project. */
export async function record(project: Project, runner: Runner, side: Side): Promise<void> {
  succeeded(await project.runner(runner, side === "peer" ? ["-u"] : [], { UPDATE_SNAPSHOTS: "1" }));
  if (side === "ours") succeeded(await project.tb("accept"));
}

/** A run in which a missing snapshot fails, on both sides. */
export function passingRun(project: Project, runner: Runner): Promise<Result> {
  return project.runner(runner, runner === "jest" ? ["--ci"] : [], { CI: "true" });
}

/** Records a project for each side, and measures them in turn. */
export async function withRecorded<T>(
  runner: Runner,
  filesOf: (side: Side) => Record<string, string>,
  measure: (projects: Record<Side, Project>) => Promise<T>,
): Promise<T> {
  await using ours = await runnerProject(runner, filesOf("ours"));
  await using peer = await runnerProject(runner, filesOf("peer"));
  await record(ours, runner, "ours");
  await record(peer, runner, "peer");
  return await measure({ ours, peer });
}
