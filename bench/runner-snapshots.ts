// What `tb test` adds to a green run of a suite that has only its runner's own snapshots.
import { CALLS, lines, RUNNERS, record, runnerProject, TITLES, testFile, timed } from "./projects";
import { type Benchmark, inRounds, type Row } from "./results";

const COMMANDS = {
  vitest: ["node_modules/vitest/vitest.mjs", "run"],
  jest: ["node_modules/jest/bin/jest.js", "--ci"],
};

export const runnerSnapshots: Benchmark = async (rounds) => {
  const rows: Row[] = [];
  for (const runner of RUNNERS) {
    const tests = (file: number): string =>
      lines(10, (n) => `test("case ${n}", () => { ${CALLS.peer.file(`record(${10 * file + n})`, `"case-${n}"`)} });`);
    const files = Array.from({ length: 50 }, (_, file) => [
      `part${file}.test.js`,
      testFile(runner, "peer", tests(file)),
    ]);
    await using project = await runnerProject(runner, Object.fromEntries(files));
    await record(project, runner, "peer");
    const node = (...args: string[]): Promise<number> =>
      timed(() => project.run(process.execPath, args, { env: { CI: "true" } }));
    const runs = {
      plain: () => node(...COMMANDS[runner]),
      start: () => node(project.bin, "--version"),
      ours: () => node(project.bin, "test", "--", process.execPath, ...COMMANDS[runner]),
    };
    const { plain, start, ours } = await inRounds(rounds, ["plain", "start", "ours"] as const, (name) => runs[name]());
    rows.push({
      work: `\`tb test\` on 50 files with 10 of ${TITLES[runner]}'s own snapshots each, less the start of \`tb\``,
      unit: "ms",
      ours: ours.map((time, round) => time - (start[round] as number)),
      peerName: TITLES[runner],
      peer: plain,
      target: { atMost: 1.1 },
    });
  }
  return rows;
};
