import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";
import { tbOn } from "../tools/run";

const CASES: Array<[value: string, options: string | undefined, format?: string]> = [
  ["{ id: uuid(), at: date(), n: 1 }", 'redact: { ".at": instanceOf(Date), ".id": scrub.uuids() }'],
  [
    "{ id: uuid(), at: date().toISOString(), n: 1 }",
    'redact: { ".at": scrub.timestamps(), ".id": scrub.uuids() }',
    "json",
  ],
  ["{ id: uuid(), at: date(), n: 1 }", 'redact: { ".at": instanceOf(Date), ".id": scrub.uuids() }', "debug"],
  ["[{ at: +date() }, { at: +date() }]", 'redact: { "[].at": isNumber() }'],
  ["[{ id: FIXED }, { id: uuid() }]", 'redact: { "[1].id": scrub.uuids() }'],
  [
    "((id) => ({ id, owner: id }))(uuid())",
    'redact: { ".id": redact.numbered("id"), ".owner": redact.numbered("id") }',
  ],
  ["`made ${uuid()} at ${date().toISOString()}`", "scrub: [scrub.uuids(), scrub.timestamps()]"],
  ["{ url: `/users/${uuid()}` }", "scrub: [scrub.uuids()]"],
  ["{ log: `one\\nid: ${uuid()}\\nthree` }", "scrub: [scrub.uuids()]"],
  ["{ [uuid()]: 1 }", "scrub: [scrub.uuids()]"],
  ["{ id: uuid(), n: process.env.STEP }", undefined],
  ["{ n: Number(process.env.STEP) }", undefined],
];

const script = (
  withOptions: boolean,
) => `const { assertSnapshot, instanceOf, isNumber, redact, scrub } = require("test-better");
const FIXED = "00000000-0000-4000-8000-000000000000";
const uuid = () => require("node:crypto").randomUUID();
const date = () => new Date(1700000000000 + process.env.STEP * 1000);
const hints = [];
${CASES.map(
  ([value, options, format], index) => `try {
  assertSnapshot(${value}, "case-${index}", { format: ${JSON.stringify(format)}, ${(withOptions && options) || ""} });
  hints.push("passed");
} catch (error) { hints.push(/add { (.*) } to the call/.exec(error.message)?.[1] ?? "no hint"); }`,
).join("\n")}
console.log(JSON.stringify(hints));`;

test("a failure whose only changes are UUIDs or timestamps suggests options that mend it", async () => {
  await using project = await tempProject({ "a.test.js": script(false) });
  const secondRun = async () => {
    await project.node("a.test.js", { STEP: "1", UPDATE_SNAPSHOTS: "1" });
    return JSON.parse((await project.node("a.test.js", { STEP: "2" })).stdout);
  };
  assert.deepEqual(
    await secondRun(),
    CASES.map(([, options]) => options ?? "no hint"),
  );
  const { stdout } = await tbOn(project, "test", "a.test.js", { STEP: "3" });
  assert.match(stdout, /10 snapshots changed only in UUIDs or timestamps: run `npx tb stabilize`/);

  project.write({ "a.test.js": script(true) });
  assert.deepEqual(
    await secondRun(),
    CASES.map(([, options]) => (options ? "passed" : "no hint")),
  );
});
