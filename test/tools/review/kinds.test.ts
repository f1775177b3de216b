// Patches that do more than replace a text, and those of a runner's own snapshots, as each command shows them.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { tempProject } from "../../project/temp-project";
import { tbOnTerminal } from "../../project/terminal";
import { record, script } from "./recorded";

test("plain moves form one group, and a move with a change stands apart", async () => {
  const calls = (plan: string) =>
    script('assertSnapshot(1, "one");', 'assertSnapshot("two", "two");', `assertSnapshot("${plan}", "plan");`);
  await using project = await tempProject({ "old.js": calls("free") });
  await record(project, { UPDATE_SNAPSHOTS: "1" }, "old.js");
  rmSync(project.path("old.js"));
  project.write({ "a.js": calls("pro") });
  await record(project);

  assert.deepEqual(
    (await project.pending()).map(({ movedFrom }) => movedFrom),
    ["one", "two", "plan"].map((name) => `__snapshots__/old__${name}.snap.txt`),
  );
  assert.match((await project.tb("pending")).output, /moved +a.js:2 "one"\n.*moved +a.js:3 "two"\n.*changed +a.js:4/);
  await project.tb("report");
  assert.match(project.read("tb-report.html"), /2 snapshots renamed or moved.*old__one.snap.txt "one" → \S+a__one/s);
  await using terminal = tbOnTerminal(project, ["review"]);
  assert.match(
    await terminal.waitFor("2 snapshots renamed or moved"),
    /moved a.js:2 "one".*old__two.snap.txt "two" →/s,
  );
  assert.match(await terminal.press("g", "Accepted 2 patches"), /moved from \S+old__plan.*- free.*\+ pro/s);
});

test("the review says that a name will be written, and that the formatter failed", async () => {
  await using project = await tempProject({
    "package.json": JSON.stringify({ "test-better": { formatCommand: [process.execPath, "-e", "process.exit(3)"] } }),
    "a.js": script(
      "const test = (title, body) => body();",
      'test("adds", () => assertSnapshot(3));',
      'assertSnapshot(4, "b");',
    ),
  });
  await record(project);
  await using terminal = tbOnTerminal(project, ["review"], { columns: 120 });
  await terminal.waitFor('accepting writes the name "adds" into the call');
  await terminal.press("a", "formatCommand failed: it ended with exit code 3");
  assert.match(await terminal.press("q", "Accepted 1 patch."), /a.js is changed but not formatted/);
});

test("a runner's own snapshots show their test, and group with ours", async () => {
  const source = (plan: string) => `const { assertInlineSnapshot } = require("test-better");
describe("plans", () => {
  test("in a file", () => expect({ plan: "${plan}" }).toMatchSnapshot());
  test("in a literal", () => {
    expect("${plan}").toMatchInlineSnapshot(\`"free"\`);
    assertInlineSnapshot("${plan}", \`free\`);
  });
});\n`;
  await using project = await tempProject({ "a.test.js": source("free") });
  await project.runner("jest");
  project.write({ "a.test.js": source("pro") });
  await project.tb("test", "--", process.execPath, project.path("node_modules/jest/bin/jest.js"));

  assert.deepEqual(
    (await project.pending()).map(({ runner, test }) => [runner, test]),
    [
      ["jest", "plans in a file"],
      ["jest", "plans in a literal"],
      [null, undefined],
    ],
  );
  const titles = /a.test.js:3 "plans in a file 1".*a.test.js:5 inline in "plans in a literal".*a.test.js:6 inline/s;
  assert.match((await project.tb("review")).output, titles);
  await using terminal = tbOnTerminal(project, ["review"]);
  assert.match(await terminal.waitFor("free → pro, in 3 snapshots"), /3 │ › +test\("in a file"/);
  assert.match(await terminal.press("n", "2 of 3"), /5 │ › +expect\("pro"\)/);
  await terminal.press("g", "Accepted 3 patches.");
  assert.equal((await project.runner("jest", ["--ci"])).code, 0);
});
