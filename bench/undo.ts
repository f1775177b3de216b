// A review that accepts 300 entries of one large `.snap` file one by one, and the undo of that review.
import { statSync } from "node:fs";
import { PendingInbox } from "../src/inbox/pending/pending-inbox";
import { Journal } from "../src/journal/journal";
import { PEAK_MEMORY, RECORD, runnerProject, succeeded } from "./projects";
import type { Benchmark } from "./results";

const ENTRIES = 300;
const SNAP = "__snapshots__/a.test.js.snap";

/** Every record of an entry changes, so that a note cannot be much smaller than the entry. */
const TESTS = `${RECORD}
for (let n = 0; n < ${ENTRIES}; n++) test("case " + n, () => {
  expect(Array.from({ length: 48 }, (_, i) => record(Number(process.env.FIRST) + 48 * n + i))).toMatchSnapshot();
});`;

const PROBE = `process.on("exit", () => require("node:fs").writeFileSync("peak.txt", String(${PEAK_MEMORY})));`;

/** Sizes and memory hardly vary, so this takes one round. */
export const undo: Benchmark = async () => {
  await using project = await runnerProject("jest", { "a.test.js": TESTS, "probe.js": PROBE });
  succeeded(await project.runner("jest", ["-u"], { FIRST: "10000" }));
  const before = project.bytes(SNAP);
  const jest = [process.execPath, "node_modules/jest/bin/jest.js"];
  await project.run(process.execPath, [project.bin, "test", "--", ...jest], { env: { FIRST: "50001" } });

  const [inbox, journal] = [new PendingInbox(project.root), new Journal(project.root, "review")];
  const accepted = inbox.list().changes.filter((change) => {
    journal.step++;
    return inbox.decide("accept", [change], { journal })[0]?.status === "accepted";
  });
  if (accepted.length !== ENTRIES) throw new Error(`${accepted.length} entries were accepted, not ${ENTRIES}`);
  const notes = statSync(journal.file as string).size;

  const flags = ["--max-old-space-size=512", "--require", "./probe.js"];
  succeeded(await project.run(process.execPath, [...flags, project.bin, "undo"]));
  if (!project.bytes(SNAP).equals(before)) throw new Error("undo did not restore the file");
  return [
    {
      work: `Undo notes of ${ENTRIES} single accepts in one \`.snap\` file`,
      unit: "MB",
      ours: [notes / 2 ** 20],
      peerName: "the file",
      peer: [before.length / 2 ** 20],
      target: { atMost: 6 },
    },
    {
      work: "`tb undo` of those accepts: memory",
      unit: "MB",
      ours: [Number(project.read("peak.txt"))],
      peerName: "the limit",
      peer: [512],
      target: { atMost: 1 },
    },
  ];
};
