// Writing 1,000 literals into 20 files, each command timed from start to exit.
import { cpSync } from "node:fs";
import { CALLS, lines, runnerProject, SIDES, type Side, succeeded, testFile, timed } from "./projects";
import { type Benchmark, inRounds } from "./results";

function filesOf(side: Side): Record<string, string> {
  const tests = (file: number): string =>
    lines(50, (n) => `test("case ${n}", () => {\n  ${CALLS[side].inline(`record(${50 * file + n})`)}\n});`);
  return Object.fromEntries(
    Array.from({ length: 20 }, (_, file) => [`part${file}.test.js`, testFile("vitest", side, tests(file))]),
  );
}

export const accept: Benchmark = async (rounds) => {
  await using ours = await runnerProject("vitest", filesOf("ours"));
  await using peer = await runnerProject("vitest", filesOf("peer"));
  succeeded(await ours.runner("vitest", [], { UPDATE_SNAPSHOTS: "pending" }));
  const [pending, kept] = [ours.path(".pending"), ours.path("node_modules/.kept")];
  cpSync(pending, kept, { recursive: true });

  const series = await inRounds(rounds, SIDES, async (side) => {
    const project = { ours, peer }[side];
    project.write(filesOf(side));
    if (side === "ours") cpSync(kept, pending, { recursive: true });
    const ms = await timed(() => (side === "ours" ? ours.tb("accept") : peer.runner("vitest", ["-u"])));
    const written = Object.keys(filesOf(side)).flatMap((file) => project.read(file).match(/user\d+@/g) ?? []);
    if (written.length !== 1000) throw new Error(`${written.length} literals were written, not 1,000`);
    return ms;
  });
  const work = "`tb accept` of 1,000 literals in 20 files";
  return [{ work, unit: "ms", ...series, peerName: "`vitest run -u`", target: { atLeast: 7 } }];
};
