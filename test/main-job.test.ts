import assert from "node:assert/strict";
import { test } from "node:test";
import { assertSnapshot } from "test-better";
import { tempProject } from "./project/temp-project";

const sumTest = `const { test } = require("node:test");
const { assertFileSnapshot, assertInlineSnapshot, assertSnapshot } = require("test-better");

test("named", () => {
  assertSnapshot({ sum: 1 + 2 }, "sum");
});
test("inline", () => {
  assertInlineSnapshot({ terms: [1, 2] });
});
test("plain", () => {
  assertFileSnapshot("<p>3</p>\\n", "sum.html");
});
`;

test("a new snapshot fails and leaves a patch, accept applies it, and the rerun passes", async () => {
  await using project = await tempProject({ "sum.test.js": sumTest });
  const first = await project.test();
  assert.equal(first.code, 1);
  assert.match(first.output, /saved as a patch: run `npx tb review`/);
  assert.equal(project.changes(), "");
  assert.equal(project.read(".pending/.gitignore"), "*\n");
  assert.deepEqual(
    (await project.pending()).map(({ kind, source, line, name, old, new: text }) => [
      kind,
      source,
      line,
      name,
      old,
      text,
    ]),
    [
      ["file", "sum.test.js", 5, "sum", null, "sum: 3"],
      ["inline", "sum.test.js", 8, null, null, "terms:\n  - 1\n  - 2"],
      ["file", "sum.test.js", 11, "sum.html", null, "<p>3</p>\n"],
    ],
  );

  assert.equal((await project.tb("accept")).code, 0);
  assertSnapshot(project.changes(), "accepts-all-three-kinds");
  assert.equal((await project.test()).code, 0);
  assert.deepEqual(await project.pending(), []);
});
