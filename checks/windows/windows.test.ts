import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, test } from "node:test";
import { markedSource } from "../../test/project/marked-source";
import { type Result, repository } from "../../test/project/temp-project";
import { JEST, VITEST, windowsPath, windowsProject } from "./wine";

const CI = { CI: "true" };
const PENDING = { UPDATE_SNAPSHOTS: "pending" };
const NODE_TEST = ["--", "node", "--test"];
const MOCHA = windowsPath(join(repository, "node_modules/mocha/bin/mocha.js"));

async function ends(code: number, run: Promise<Result>) {
  const result = await run;
  assert.equal(result.code, code, result.output);
  return result;
}

const HEAD = `const tb = require("test-better");
const test = globalThis.it ?? require("node:test");
`;

const ALL_KINDS = markedSource(`${HEAD}test("all kinds", () => {
  tb.assertSnapshot({ text: "two\\nlines", at: new Date(0) }, "größe: a/b");
  tb.assertFileSnapshot("plain\\n", "out put/plain.txt");
  tb.assertInlineSnapshot({ list: [1] }«, ´
    list:
      - 1
  ´»);
});
`);

const ONE = markedSource(`${HEAD}test("one", () => {\n  tb.assertInlineSnapshot(1«, ´1´»);\n});\n`);

describe("in Node for Windows, in a folder with a blank in its name", { concurrency: 2 }, () => {
  test("the main job, with pending, report, review, reject, accept and undo", async () => {
    const [before, after] = [ALL_KINDS.before, ALL_KINDS.after].map((text) => text.replaceAll("\n", "\r\n"));
    await using project = windowsProject({ "test/a.test.js": before });
    assert.match((await ends(1, project.windows(["--test"]))).output, /at test\/a\.test\.js:4:\d+\s+saved as a patch/);
    await ends(0, project.tb("reject"));
    await ends(1, project.tb("test", ...NODE_TEST));
    assert.deepEqual(
      (await project.pending()).map(({ source }) => source),
      Array(3).fill("test/a.test.js"),
    );
    await ends(0, project.tb("report", "--out", "re port\\a.html"));
    assert.match(project.read("re port/a.html"), /größe: a\/b/);
    assert.match((await project.tb("review")).output, /größe: a\/b/);
    await ends(0, project.tb("accept"));
    assert.equal(project.read("test/a.test.js"), after);
    await ends(0, project.windows(["--test"], CI));
    await ends(0, project.tb("undo"));
    assert.equal(project.read("test/a.test.js"), before);
    assert.equal(project.exists("test/out put/plain.txt"), false);
  });

  test("Linux and Windows record the same files, and each passes the other's", async () => {
    const files = {
      "test/a.test.js": ALL_KINDS.before,
      "test/paths.test.js": `${HEAD}const { join } = require("node:path");
test("paths", () => {
  const temp = tb.tempDir();
  const lowerCase = __dirname[0].toLowerCase() + __dirname.slice(1);
  const paths = [join(temp.path, "a b", "c.txt"), temp.write("d e.txt", ""), join(lowerCase, "x"), __filename];
  tb.assertSnapshot(paths, "paths", { scrub: [tb.scrub.paths()] });
  temp.write("deep/er.txt", "text");
  tb.assertSnapshot(tb.filesIn(temp.path), "folder");
});
`,
    };
    await using onWindows = windowsProject(files);
    await using onLinux = windowsProject(files);
    await ends(0, onWindows.tb("test", "--accept", ...NODE_TEST));
    await ends(0, onLinux.run(process.execPath, [onLinux.bin, "test", "--accept", ...NODE_TEST]));
    assert.match(onLinux.changes(), /\[tmp\]\/a b\/c\.txt/);
    assert.equal(onWindows.changes(), onLinux.changes());
    await ends(0, onWindows.test(CI));
    await ends(0, onLinux.windows(["--test"], CI));
  });

  test("stabilize and prune, with Mocha", async () => {
    await using project = windowsProject({
      "test/a.test.js": `${HEAD}test("id", () => {\n  tb.assertSnapshot({ id: crypto.randomUUID() }, "user");\n});\n`,
      "test/__snapshots__/a.test__old.snap.txt": "---\nsource: a.test.js\nname: old\nformat: text\n---\nold\n",
    });
    const mocha = ["--", "node", MOCHA];
    await project.tb("stabilize", "--write", ...mocha);
    assert.match(project.read("test/a.test.js"), /redact: \{ "\.id"/);
    await ends(0, project.tb("test", "--accept", ...mocha));
    await ends(0, project.tb("prune", "--delete", ...mocha));
    assert.deepEqual(project.files(), ["package.json", "test/__snapshots__/a.test__user.snap.txt", "test/a.test.js"]);
  });

  const OWN = `test("own", () => {\n  expect({ a: 1 }).toMatchSnapshot();\n  expect(2).toMatchInlineSnapshot();\n});\n`;

  test("Jest's own snapshots are reviewed, and then migrated", async () => {
    await using project = windowsProject({ "test/own.test.js": OWN });
    const jest = ["--", "node", JEST, "--runInBand"];
    await ends(1, project.tb("test", ...jest));
    assert.deepEqual(
      (await project.pending()).map(({ runner }) => runner),
      ["jest", "jest"],
    );
    await ends(0, project.tb("accept"));
    assert.match(project.read("test/__snapshots__/own.test.js.snap"), /exports\[`own 1`\]/);
    await ends(0, project.tb("migrate", "--run", ...jest));
    assert.doesNotMatch(project.read("test/own.test.js"), /toMatch/);
    assert.equal(project.exists("test/__snapshots__/own.test.js.snap"), false);
  });

  test("under Vitest, this library's snapshots and the runner's own are accepted together", async () => {
    await using project = windowsProject({ "test/a.test.js": ONE.before + OWN });
    await ends(0, project.tb("test", "--accept", "--", "node", VITEST, "run", "--globals", "--pool=threads"));
    assert.equal(project.read("test/a.test.js"), ONE.after + OWN.replace("InlineSnapshot()", "InlineSnapshot(`2`)"));
    assert.match(project.read("test/__snapshots__/a.test.js.snap"), /exports\[`own 1`\]/);
  });

  const IN_LOWER_CASE = `const options = { cwd: process.cwd().toLowerCase(), stdio: "inherit" };
process.exit(require("node:child_process").spawnSync(process.execPath, process.argv.slice(2), options).status);`;

  test("the case of the working folder and of a filter does not count", async () => {
    await using project = windowsProject({ "test/a.test.js": ONE.before });
    await ends(0, project.script(IN_LOWER_CASE, "test", "--accept", "--", "node", JEST, "--runInBand"));
    assert.equal(project.read("test/a.test.js"), ONE.after);
    project.write({ "test/a.test.js": ONE.before });
    await ends(0, project.windows(["TEST\\A.test.js"], PENDING));
    await ends(0, project.script(IN_LOWER_CASE, "accept", "TEST\\A.test.js:4"));
    assert.equal(project.read("test/a.test.js"), ONE.after);
    assert.deepEqual(project.files(), ["package.json", "test/a.test.js"]);
  });

  // It lets go a second after `tb` has made the temp file that is to replace the test file.
  const HOLDING = `const fs = require("node:fs");
const held = fs.openSync("a.js", "r");
const tb = require("node:child_process").spawn(process.execPath, process.argv.slice(2), { stdio: "inherit" });
const timer = setInterval(() => {
  if (!fs.readdirSync(".").some((name) => name.endsWith(".tmp"))) return;
  clearInterval(timer);
  setTimeout(() => fs.closeSync(held), 1000);
}, 20);
tb.on("exit", (code) => process.exit(code));`;

  test("a file that another process has open is waited for", async () => {
    await using project = windowsProject({ "a.js": ONE.before });
    await ends(0, project.windows(["a.js"], PENDING));
    await ends(0, project.script(HOLDING, "accept"));
    assert.equal(project.read("a.js"), ONE.after);
  });

  // As VS Code does, it spells the drive in lower case and encodes its colon.
  const EDITOR = `const { createProtocolConnection } = require("vscode-languageserver/node");
const uri = (file) => require("node:url").pathToFileURL(file).href.replace("Z:", "z%3A");
const server = require("node:child_process").spawn(process.execPath, process.argv.slice(2));
const connection = createProtocolConnection(server.stdout, server.stdin);
const textDocument = { uri: uri("a.js"), languageId: "javascript", version: 1, text: require("node:fs").readFileSync("a.js", "utf8") };
connection.onRequest(() => null);
connection.listen();
(async () => {
  await connection.sendRequest("initialize", { processId: null, capabilities: {}, workspaceFolders: [{ name: "app", uri: uri(".") }] });
  await connection.sendNotification("initialized", {});
  await connection.sendNotification("textDocument/didOpen", { textDocument });
  const lenses = await connection.sendRequest("textDocument/codeLens", { textDocument });
  await connection.sendRequest("workspace/executeCommand", lenses.find(({ command }) => /accept/i.test(command.title)).command);
  await connection.sendRequest("shutdown");
  await connection.sendNotification("exit");
})();
server.on("exit", (code) => process.exit(code));`;

  test("an editor accepts a patch through tb lsp", async () => {
    await using project = windowsProject({ "a.js": ONE.before });
    await ends(0, project.windows(["a.js"], PENDING));
    await ends(0, project.script(EDITOR, "lsp", "--stdio"));
    assert.equal(project.read("a.js"), ONE.after);
  });

  test("the demo", async () => {
    await using project = windowsProject({});
    const { output } = await ends(
      0,
      project.windows([windowsPath(join(repository, "scripts/demo.mjs")), "--no-build"]),
    );
    assert.match(output, /◀ rewritten/);
  });
});
