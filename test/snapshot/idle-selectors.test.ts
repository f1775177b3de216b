// UPDATE_SNAPSHOTS=1 must not store in silence what a redaction was meant to hide.
import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";

const SOURCE = `const { assertFileSnapshot, assertSnapshot, redact, withSettings } = require("test-better");
const { KEY } = process.env;
const login = { id: 1, [KEY]: "hunter2" };
const hide = (selector, replacement = "[hidden]") => ({ redact: { [selector]: replacement } });
assertSnapshot(login, "own", hide(".token"));
assertSnapshot({ id: 1, ...(KEY === "token" ? login : { data: { token: "hunter2" } }) }, "nested", hide(".token"));
assertSnapshot(login, "one-of-two", hide(".id, .token"));
assertSnapshot(login, "omitted", hide(".token", redact.omitted()));
assertFileSnapshot(login, "plain.json", hide(".token"));
withSettings(hide(".**.token"), () => {
  assertSnapshot(login, "settings");
  assertSnapshot({ KEY }, "never-had-one");
});
assertSnapshot({ KEY }, "optional", hide(".password"));
if (KEY !== "token") assertSnapshot({ token: "hunter2" }, "misspelt", hide(".tokn"));
`;

test("after a redacted key is renamed, the value waits as a patch with a warning, which accept repeats", async () => {
  await using project = await tempProject({ "a.js": SOURCE });
  await project.node("a.js", { KEY: "token", UPDATE_SNAPSHOTS: "1" });
  assert.deepEqual(await project.pending(), []);
  project.mark();

  const { code, stderr } = await project.node("a.js", { KEY: "apiKey", UPDATE_SNAPSHOTS: "1" });
  assert.equal(code, 0);
  assert.match(stderr, /snapshot "own" at a\.js:5:\d+ was not written, since the selector \.token matched nothing/);
  assert.match(stderr, /snapshot "optional" at \S+ was written, but the selector \.password matched nothing/);
  assert.deepEqual(project.changes().match(/(?<=^changed __snapshots__\/a__)[\w-]+|hunter2/gm), [
    "never-had-one",
    "optional",
  ]);
  const held = ["own", "nested", "one-of-two", "omitted", "plain.json", "settings", "misspelt"];
  assert.deepEqual(
    (await project.pending()).map(({ name }) => name),
    held,
  );

  const accepted = await project.tb("accept");
  assert.deepEqual(accepted.stdout.match(/(?<=")[\w.-]+(?="\n +the selector \S+ matched nothing)/g), held);
});
