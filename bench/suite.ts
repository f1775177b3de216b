// A whole run of many small files, from start to exit. It shows the cost of loading the library in each.
import {
  CALLS,
  lines,
  passingRun,
  RUNNERS,
  type Runner,
  SIDES,
  type Side,
  TITLES,
  testFile,
  timed,
  withRecorded,
} from "./projects";
import { type Benchmark, inRounds, type Row } from "./results";

function filesOf(runner: Runner, side: Side): Record<string, string> {
  const tests = (file: number): string =>
    lines(5, (n) => `test("case ${n}", () => { ${CALLS[side].file(`record(${5 * file + n})`, `"case-${n}"`)} });`);
  return Object.fromEntries(
    Array.from({ length: 100 }, (_, file) => [`test/part${file}.test.js`, testFile(runner, side, tests(file))]),
  );
}

export const suite: Benchmark = async (rounds) => {
  const rows: Row[] = [];
  for (const runner of RUNNERS) {
    const series = await withRecorded(
      runner,
      (side) => filesOf(runner, side),
      (projects) => inRounds(rounds, SIDES, (side) => timed(() => passingRun(projects[side], runner))),
    );
    const work = `A run of 100 files with 5 snapshots each, in ${TITLES[runner]}`;
    rows.push({ work, unit: "ms", ...series, peerName: TITLES[runner], target: { atLeast: 0.97 } });
  }
  return rows;
};
