import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { accept } from "./accept";
import { check, file, inline, instances, large, largeRedacted } from "./assertions";
import { branch } from "./branch";
import { editor } from "./editor";
import { failure } from "./failure";
import { page } from "./page";
import { type Benchmark, formatRow, HEADER } from "./results";
import { runnerSnapshots } from "./runner-snapshots";
import { scaling } from "./scaling";
import { suite } from "./suite";
import { undo } from "./undo";
import { waiting } from "./waiting";

const BENCHMARKS: Record<string, Benchmark> = {
  file,
  instances,
  inline,
  large,
  largeRedacted,
  accept,
  undo,
  suite,
  check,
  failure,
  scaling,
  waiting,
  editor,
  branch,
  page,
  "runner-snapshots": runnerSnapshots,
};

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { rounds: { type: "string", default: "5" } },
    allowPositionals: true,
  });
  const rounds = Number(values.rounds);
  const names = positionals.length > 0 ? positionals : Object.keys(BENCHMARKS);
  if (!Number.isInteger(rounds) || rounds < 1 || !names.every((name) => Object.hasOwn(BENCHMARKS, name))) {
    throw new Error(`usage: npm run bench -- [${Object.keys(BENCHMARKS).join("|")}]… [--rounds=5]`);
  }
  const versions = ["vitest", "jest"].map((name) => `${name} ${require(`${name}/package.json`).version}`);
  const machine = `${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`Node ${process.versions.node}, ${versions.join(", ")}; ${machine}; ${rounds} rounds\n\n${HEADER}`);
  for (const name of names) {
    for (const row of await (BENCHMARKS[name] as Benchmark)(rounds)) console.log(formatRow(row));
  }
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
