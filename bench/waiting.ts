// What 10,000 waiting patches of other tests add to a green run.
import { renameSync } from "node:fs";
import { tempProject } from "../test/project/temp-project";
import { lines, RECORD, succeeded, timed } from "./projects";
import { type Benchmark, inRounds, type Row } from "./results";

const HEAD = `const { assertInlineSnapshot, assertSnapshot } = require("test-better");\n${RECORD}\n`;

const testFile = (file: number): string =>
  `${HEAD}const { test } = require("node:test");\n${lines(5, (n) => `test("case ${n}", () => { assertSnapshot(record(${5 * file + n}), "case-${n}"); assertInlineSnapshot(${n}, "${n}"); });`)}\n`;

export const waiting: Benchmark = async (rounds) => {
  await using project = await tempProject({
    ...Object.fromEntries(Array.from({ length: 300 }, (_, file) => [`test/part${file}.test.js`, testFile(file)])),
    "others.js": `${HEAD}for (let n = 0; n < 10000; n++) assertSnapshot(record(n), \`other-\${n}\`);\n`,
  });
  succeeded(await project.test({ UPDATE_SNAPSHOTS: "1" }));
  succeeded(await project.node("others.js", { UPDATE_SNAPSHOTS: "pending" }));
  const [pending, aside] = [project.path(".pending"), project.path("node_modules/.aside")];
  renameSync(pending, aside);
  const { none, many } = await inRounds(rounds, ["none", "many"] as const, async (name) => {
    if (name === "many") renameSync(aside, pending);
    // node:test starts a process for each file, so no file gains from what another has loaded.
    const time = await timed(() => project.test());
    if (name === "many") renameSync(pending, aside);
    return time;
  });
  const work = "A green run of 300 files in node:test, while 10,000 patches wait";
  return [{ work, unit: "ms", ours: many, peerName: "with none", peer: none, target: { atMost: 1.1 } } satisfies Row];
};
