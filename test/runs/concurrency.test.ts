import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { acceptAll, spelled } from "../inline/batch";
import { tempProject } from "../project/temp-project";

test("concurrent tests each have their own snapshots", async () => {
  const source = (literal: (ms: number) => string) =>
    spelled(`const { describe, test } = require("node:test");
const { setTimeout: sleep } = require("node:timers/promises");
const { assertSnapshot, inline } = require("test-better");
describe("at once", { concurrency: true }, () => {
${[30, 10, 20].map((ms) => `  test("${ms}", async () => { const v = await sleep(${ms}, ${ms}); assertSnapshot(v, "n${ms}"); inline(v${literal(ms)}); });\n`).join("")}});
`);
  await using project = await tempProject({ "a.js": source(() => "") });
  assert.equal((await project.node("a.js", { UPDATE_SNAPSHOTS: "pending" })).code, 0);
  assert.equal((await project.tb("accept")).code, 0);
  assert.equal(
    project.read("a.js"),
    source((ms) => `, \`${ms}\``),
  );
  for (const ms of [30, 10, 20]) assert.ok(project.read(`__snapshots__/a__n${ms}.snap.txt`).endsWith(`---\n${ms}\n`));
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
