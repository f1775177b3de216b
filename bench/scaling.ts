// Ten times the work, in plain Node. What a process takes for a size of 1 is subtracted, or start-up would hide growth.
import { type Project, tempProject } from "../test/project/temp-project";
import { lines, PEAK_MEMORY, RECORD, succeeded } from "./projects";
import { type Benchmark, inRounds, type Row } from "./results";

interface Reading {
  ms: number;
  MB: number;
}

interface Growth {
  what: string;
  size: number;
  script(size: number): string;
  /** The script records patches and `tb accept` applies them. Otherwise it is measured as it passes. */
  accepts?: boolean;
}

const named = (size: number): string => `for (let n = 0; n < ${size}; n++) assertSnapshot(record(n), "user-" + n);`;

const GROWTHS: Growth[] = [
  { what: "passing snapshots", size: 2000, script: named },
  {
    what: "records in one value",
    size: 20_000,
    script: (size) => `assertSnapshot(Array.from({ length: ${size} }, (_, n) => record(n)), "users");`,
  },
  { what: "patches, recorded and accepted", size: 500, script: named, accepts: true },
  {
    what: "literals in one file, recorded and accepted",
    size: 500,
    script: (size) => lines(size, (n) => `assertInlineSnapshot(record(${n}));`),
    accepts: true,
  },
];

const PROBE = `process.on("exit", () => {
  const reading = { ms: performance.now(), MB: ${PEAK_MEMORY} };
  require("node:fs").writeFileSync("reading.json", JSON.stringify(reading));
});`;

async function probed(project: Project, args: string[], mode: string): Promise<Reading> {
  const env = { UPDATE_SNAPSHOTS: mode };
  succeeded(await project.run(process.execPath, ["--require", "./probe.js", ...args], { env }));
  return JSON.parse(project.read("reading.json"));
}

async function measure({ script, accepts }: Growth, size: number): Promise<Reading> {
  const header = `const { assertSnapshot, assertInlineSnapshot } = require("test-better");\n${RECORD}\n`;
  await using project = await tempProject({ "probe.js": PROBE, "work.js": `${header}${script(size)}\n` });
  const first = await probed(project, ["work.js"], accepts ? "pending" : "always");
  if (!accepts) return await probed(project, ["work.js"], "no");
  const second = await probed(project, [project.bin, "accept"], "no");
  return { ms: first.ms + second.ms, MB: first.MB + second.MB };
}

export const scaling: Benchmark = async (rounds) => {
  const rows: Row[] = [];
  for (const growth of GROWTHS) {
    const sizes = { base: 1, small: growth.size, big: 10 * growth.size };
    const series = await inRounds(rounds, ["base", "small", "big"], (name) => measure(growth, sizes[name]));
    for (const unit of ["ms", "MB"] as const) {
      const net = (readings: Reading[]): number[] =>
        readings.map((reading, round) => reading[unit] - (series.base[round] as Reading)[unit]);
      rows.push({
        work: `${sizes.big.toLocaleString("en-US")} ${growth.what}: ${unit === "ms" ? "time" : "memory"}`,
        unit,
        ours: net(series.big),
        peerName: sizes.small.toLocaleString("en-US"),
        peer: net(series.small),
        target: { atMost: 12 },
      });
    }
  }
  return rows;
};
