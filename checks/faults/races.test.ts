import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { acceptAll, spelled } from "../../test/inline/batch";
import { runWith } from "../../test/pending/faults";
import { tempProject } from "../../test/project/temp-project";
import { restorer } from "./scene";

const numbers = Array.from({ length: 12 }, (_, n) => n);
const source = (isDone: (n: number) => boolean) =>
  spelled(
    `const tb = require("test-better");\n${numbers.map((n) => `tb.inline(${n}${isDone(n) ? `, \`${n}\`` : ""});\n`).join("")}`,
  );

async function recorded() {
  const project = await tempProject({ "packages/a/package.json": "{}", "packages/a/a.js": source(() => false) });
  await project.node("packages/a/a.js", { UPDATE_SNAPSHOTS: "pending" });
  return project;
}

/** Between its last look at the file and its rename, which is where a rival's work would be lost. */
const DAWDLE = {
  what: "run",
  only: "^renameSync .*a\\.js$",
  code: "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300)",
};

test("accepts of different literals in one file, all at once, lose nothing", async () => {
  await using project = await recorded();
  const restore = restorer(project);
  for (let round = 0; round < 3; round++) {
    restore();
    const shares = [0, 1, 2, 3].map((share) =>
      numbers.filter((n) => n % 4 === share).map((n) => `packages/a/a.js:${n + 2}`),
    );
    const results = await Promise.all(shares.map((filters) => runWith(project, DAWDLE, ["tb", "accept", ...filters])));
    for (const { code, output } of results) assert.equal(code, 0, output);
    assert.deepEqual([project.read("packages/a/a.js"), await project.pending()], [source(() => true), []]);
  }
});

test("accepts and a reject of the same patches, from two folders, decide each patch once", async () => {
  await using project = await recorded();
  const restore = restorer(project);
  for (let round = 0; round < 5; round++) {
    restore();
    const results = await Promise.all([
      runWith(project, DAWDLE, ["tb", "accept", "--json"]),
      project.run(process.execPath, [project.bin, "accept", "--json"], { cwd: "packages/a" }),
      ...(round % 2 === 0 ? [] : [project.tb("reject", "--json")]),
    ]);
    for (const { code, output } of results) assert.equal(code, 0, output);
    const decided = results.flatMap(({ stdout }) => JSON.parse(stdout)).filter(({ result }) => result !== "gone");
    assert.deepEqual(
      decided.map((each) => Number(each.new)).sort((a, b) => a - b),
      numbers,
    );
    const isAccepted = (n: number) => decided.some((each) => each.new === String(n) && each.result === "accepted");
    assert.equal(project.read("packages/a/a.js"), source(isAccepted));
  }
});

test("a patch that a test run replaces while accept is at work is kept", async () => {
  await using project = await tempProject({ "a.js": 'require("test-better").assertInlineSnapshot(process.env.V);\n' });
  const rerun =
    'require("node:child_process").execFileSync(process.execPath, ["a.js"], { env: { V: "2", UPDATE_SNAPSHOTS: "pending" } })';
  await project.node("a.js", { V: "1", UPDATE_SNAPSHOTS: "pending" });
  const early = await runWith(project, { what: "run", only: "^openSync .*\\.lock-", at: 1, code: rerun }, [
    "tb",
    "accept",
  ]);
  assert.match(early.output, /a test run has replaced it/);
  assert.equal(project.changes(), "");
  assert.deepEqual(
    (await acceptAll(project)).outcomes.map((each) => `${each.new} ${each.result}`),
    ["2 accepted"],
  );
});

test("eight processes that record 40 snapshots each at once leave 320 whole patches", async () => {
  const names = Array.from({ length: 8 }, (_, index) => `p${index}.js`);
  // No process starts before all are there.
  const source = `const fs = require("node:fs");
const { assertSnapshot } = require("test-better");
fs.writeFileSync("ready/" + process.pid, "");
while (fs.readdirSync("ready").length < 9) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
for (let n = 0; n < 40; n++) assertSnapshot(require("node:path").basename(__filename).repeat(200) + n, "n" + n);
`;
  await using project = await tempProject({
    ...Object.fromEntries(names.map((name) => [name, source])),
    "ready/0": "",
  });
  const runs = await Promise.all(names.map((name) => project.node(name, { UPDATE_SNAPSHOTS: "pending" })));
  for (const { code, output } of runs) assert.equal(code, 0, output);
  assert.equal(readdirSync(project.path(".pending")).filter((name) => name !== ".gitignore").length, 320);
  const { code, outcomes } = await acceptAll(project);
  const expected = names.flatMap((name) => Array.from({ length: 40 }, (_, n) => name.repeat(200) + n));
  assert.deepEqual([code, outcomes.map((outcome) => outcome.new).sort()], [0, expected.sort()]);
});
