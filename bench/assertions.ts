// Passing assertions, timed inside one test of a fresh runner process: nothing is warmed up. The garbage of making
// the values is collected first, on both sides.
import {
  CALLS,
  type Calls,
  lines,
  PEAK_MEMORY,
  passingRun,
  RUNNERS,
  SIDES,
  succeeded,
  TITLES,
  testFile,
  withRecorded,
} from "./projects";
import { type Benchmark, inRounds, type Row } from "./results";

interface Work {
  work: string;
  setUp: string;
  timed(calls: Calls): string;
  atLeast: number;
  withMemory?: boolean;
}

interface Reading {
  ms: number;
  MB: number;
}

const timedTest = ({ setUp, timed }: Work, calls: Calls): string => `test("timed", () => {
${setUp}
process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
process.getBuiltinModule("node:vm").runInNewContext("gc")();
const start = performance.now();
${timed(calls)}
const reading = { ms: performance.now() - start, MB: ${PEAK_MEMORY} };
process.getBuiltinModule("node:fs").writeFileSync("reading.json", JSON.stringify(reading));
}, 600000);`;

function benchmark(work: Work): Benchmark {
  return async (rounds) => {
    const rows: Row[] = [];
    for (const runner of RUNNERS) {
      const series = await withRecorded(
        runner,
        (side) => ({ "timed.test.js": testFile(runner, side, timedTest(work, CALLS[side])) }),
        (projects) =>
          inRounds(rounds, SIDES, async (side): Promise<Reading> => {
            succeeded(await passingRun(projects[side], runner));
            return JSON.parse(projects[side].read("reading.json"));
          }),
      );
      for (const unit of work.withMemory ? (["ms", "MB"] as const) : (["ms"] as const)) {
        rows.push({
          work: `${work.work}${unit === "MB" ? ", peak memory" : ""}, in ${TITLES[runner]}`,
          unit,
          ours: series.ours.map((reading) => reading[unit]),
          peerName: TITLES[runner],
          peer: series.peer.map((reading) => reading[unit]),
          target: { atLeast: unit === "ms" ? work.atLeast : 1 },
        });
      }
    }
    return rows;
  };
}

const records = (count: number): string => `Array.from({ length: ${count} }, (_, n) => record(n))`;

export const file = benchmark({
  work: "2,000 file snapshots of plain records",
  setUp: `const values = ${records(2000)};`,
  timed: (calls) => `for (const value of values) ${calls.file("value", '"user-" + value.id')}`,
  atLeast: 1.5,
});

export const instances = benchmark({
  work: "2,000 file snapshots of an instance with a date and a redaction",
  setUp: `class User {}
const values = ${records(2000)}.map((each) => Object.assign(new User(), each, { since: new Date(each.id * 1e9) }));`,
  timed: (calls) => `for (const value of values) ${calls.hidingId("value", '"user-" + value.id')}`,
  atLeast: 1.5,
});

export const inline = benchmark({
  work: "500 inline snapshots",
  setUp: `const values = ${records(500)};`,
  timed: (calls) => lines(500, (n) => calls.inline(`values[${n}]`)),
  atLeast: 6,
});

export const large = benchmark({
  work: "One snapshot of 20,000 records",
  setUp: `const values = ${records(20_000)};`,
  timed: (calls) => calls.file("values", '"users"'),
  atLeast: 3,
  withMemory: true,
});

export const largeRedacted = benchmark({
  work: "One snapshot of 20,000 records with `[].id` redacted",
  setUp: `const values = ${records(20_000)};`,
  timed: (calls) => calls.hidingIds("values", '"users"'),
  atLeast: 3,
  withMemory: true,
});

export const check = benchmark({
  work: "20,000 times `check(x).satisfies(eq(y))`",
  setUp: `const [xs, ys] = [${records(20_000)}, ${records(20_000)}];`,
  timed: (calls) => `for (let n = 0; n < xs.length; n++) ${calls.equal("xs[n]", "ys[n]")}`,
  atLeast: 5,
});
