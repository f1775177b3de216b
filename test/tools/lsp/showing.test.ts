import assert from "node:assert/strict";
import { rmSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { assertInlineSnapshot } from "test-better";
import { markdownOf } from "../../../src/tools/lsp/wording";
import { NEEDS_LINKS } from "../../project/needs";
import { tempProject } from "../../project/temp-project";
import { changedProject, record, script } from "../review/recorded";
import { Editor, editorOn, titles } from "./editor";

const PLAN = 'assertSnapshot({ name: "Ada", plan: next ? "pro" : "free" }, "ada");';
const CHANGED = 'snapshot "ada" changed at .plan (plan: free → plan: pro)';

test("a call with a patch has a diagnostic on its name, and the diff on hover", async () => {
  await using project = await changedProject(`/* 😀 */ ${PLAN}`, 'assertInlineSnapshot(next ? "b" : "a");');
  await using editor = await editorOn(project);
  await editor.shows(`a.js:3 ${CHANGED}`, "a.js:4 inline snapshot changed (a → b)");
  await editor.open("a.js");
  await editor.until(() => editor.diagnostics.get("a.js")?.[0]?.range.end.character === 23);
  assert.deepEqual(editor.diagnostics.get("a.js")?.[0]?.range, {
    start: { line: 2, character: 9 },
    end: { line: 2, character: 23 },
  });
  assert.equal(await editor.hover("a.js", '"Ada"'), "```diff\n  name: Ada\n- plan: free\n+ plan: pro\n```");
  assert.equal(await editor.hover("a.js", "const next"), undefined);

  await editor.type("a.js", `\n\n${project.read("a.js")}`);
  await editor.shows(`a.js:5 ${CHANGED}`, "a.js:6 inline snapshot changed (a → b)");
  await editor.type("a.js", `\n\n${project.read("a.js")}if (`);
  assert.deepEqual(titles(await editor.lenses("a.js")), [
    "5: Accept snapshot",
    "5: Reject",
    "6: Accept snapshot",
    "6: Reject",
  ]);
});

test("it follows runs and commands in every package, also in pending folders that come and go", async () => {
  const calls = script('assertSnapshot(process.env.NEXT ?? "one", "word");');
  await using project = await tempProject({ "a.js": calls, "lib/b/package.json": "{}", "lib/b/b.js": calls });
  await using editor = await editorOn(project);
  await record(project);
  await editor.shows('a.js:2 snapshot "word" is new (+ one)');
  await record(project, { NEXT: "two" });
  await record(project, {}, "lib/b/b.js");
  await editor.shows('a.js:2 snapshot "word" is new (+ two)', 'lib/b/b.js:2 snapshot "word" is new (+ one)');
  rmSync(project.path(".pending"), { recursive: true });
  await project.tb("accept");
  await editor.shows();
  project.write({ ".pending/broken.patch": "{" });
  await editor.shows(
    ".pending/broken.patch:1 skipped: it is not a patch, or is cut off: delete it and run the tests again",
  );
  assert.ok(editor.lensRefreshes >= 3);
});

test("it serves several folders, one that is added later, and a moved pending folder", async () => {
  const files = (name: string) => ({
    [`${name}/package.json`]: "{}",
    [`${name}/a.js`]: script("assertInlineSnapshot(1);"),
  });
  await using project = await tempProject({
    "package.json": '{ "workspaces": ["*"] }',
    ...files("one"),
    ...files("two"),
  });
  const env = { TB_PENDING_DIR: "out/patches" };
  await Promise.all(["one/a.js", "two/a.js"].map((file) => record(project, env, file)));
  await using editor = await new Editor(project, env).start({ folders: ["one"] });
  const change = (added: string[], removed: string[]) => {
    const folders = (names: string[]) => names.map((name) => ({ name, uri: editor.uri(name) }));
    const event = { added: folders(added), removed: folders(removed) };
    return editor.connection.sendNotification("workspace/didChangeWorkspaceFolders", { event });
  };
  const [one, two] = ["one", "two"].map((name) => `${name}/a.js:2 inline snapshot is new (+ 1)`);
  await editor.shows(one);
  await change(["two"], []);
  await editor.shows(one, two);
  await change([], ["one"]);
  await editor.shows(two);
  await change(["."], []);
  await editor.shows(one, two);
});

test("a file that is open through a link is the same file", NEEDS_LINKS, async () => {
  await using project = await changedProject('assertInlineSnapshot(next ? "b" : "a");');
  symlinkSync("a.js", project.path("link.js"));
  await using editor = await editorOn(project, "link.js");
  await editor.shows("link.js:3 inline snapshot changed (a → b)");
  await editor.type("link.js", `${project.read("a.js")}// Unsaved.`);
  assert.equal(await editor.click("link.js", "3: Accept snapshot"), false);
});

test("a named snapshot shows its stored text, and leads to its file", async () => {
  await using project = await tempProject({
    "a.js": script(
      'assertSnapshot({ plan: "free" }, "Größe des Plans");',
      'assertFileSnapshot("<p>hi</p>\\n", "page.html");',
      'require("test-better").configure({ snapshotDir: "stored" });',
      'assertSnapshot("elsewhere", "moved");',
      'if (false) assertSnapshot(1, "never");',
    ),
  });
  await record(project, { UPDATE_SNAPSHOTS: "1" });
  await using editor = await editorOn(project, "a.js");
  const stored = project.files().find((file) => file.startsWith("__snapshots__")) as string;
  assert.deepEqual(await editor.definitions("a.js", "des Plans"), [editor.uri(stored)]);
  assert.match((await editor.hover("a.js", "des Plans")) ?? "", /\.snap\.txt\n```\n\n```yaml\nplan: free\n```$/);
  assert.equal(await editor.hover("a.js", "page.html"), "```text\npage.html\n```\n\n```html\n<p>hi</p>\n```");
  assert.deepEqual(await editor.definitions("a.js", '"moved"'), [editor.uri("stored/a__moved.snap.txt")]);
  assert.deepEqual(await editor.definitions("a.js", '"never"'), []);
  assert.equal(await editor.hover("a.js", "plan:"), undefined);
  project.write({ "stored/a__moved.snap.txt": "" });
  assert.match((await editor.hover("a.js", '"moved"')) ?? "", /cannot read stored\/a__moved.snap.txt: it is empty/);
});

test("a value stays text in a hover, a title and a message", async () => {
  const value = "````\n[run](command:quit) ![x](x.png)\r\x1b[2J\n<img src=x>";
  const name = "[run](command:quit) $(bug)";
  const call = `assertSnapshot(next ? ${JSON.stringify(value)} : "a", "${name}", { description: "**b** [c](d)" });`;
  await using project = await changedProject(call);
  await using editor = await editorOn(project, "a.js");
  assertInlineSnapshot(
    await editor.hover("a.js", "next ? "),
    `
    \`\`\`text
    **b** [c](d)
    \`\`\`

    \`\`\`\`\`diff
    - a
    + \`\`\`\`
    + [run](command:quit) ![x](x.png)␍␛[2J
    + <img src=x>
    \`\`\`\`\`
  `,
  );
  const [accept] = await editor.actions("a.js", "next ? ");
  assert.equal(accept.title, 'Accept snapshot "[run] (command:quit) $ (bug)"');
  const stored = project.files().find((file) => file.endsWith(".snap.txt")) as string;
  project.write({ [stored]: "edited" });
  await editor.run(accept);
  assert.match(editor.messages[0], /^a.js:3 "\[run\] \(command:quit\) .* it was changed since the patch was made/);

  await using plain = await new Editor(project).start({ capabilities: {} });
  await plain.open("a.js");
  assert.equal((await plain.request("textDocument/hover", plain.at("a.js", "next ? "))).contents.kind, "plaintext");
});

test("no line of a block can close its fence", () => {
  const line = fc.string({ unit: fc.constantFrom("`", "```", "~", " ", "a") });
  const property = fc.property(fc.array(line, { minLength: 1 }), (lines) => {
    const [first, ...rest] = markdownOf([{ language: "", lines }]).split("\n");
    assert.match(first, /^`{3,}$/);
    assert.deepEqual(rest, [...lines, first]);
    assert.ok(lines.every((each) => !each.includes(first)));
  });
  fc.assert(property, { seed: 1 });
});

test("it lists the patches by group, and gives the sides of a diff", async () => {
  await using project = await changedProject(
    PLAN,
    'assertSnapshot({ name: "Bo", plan: next ? "pro" : "free" }, "bo");',
    'assertSnapshot(next ? "a\\r\\nb" : "a\\nb", "lines", { description: "Two lines" });',
    'assertFileSnapshot(Buffer.from(next ? [1] : [0]), "dot.png");',
  );
  await using editor = await new Editor(project).start({ showsDiff: true });
  await editor.open("a.js");
  const groups = await editor.request("test-better/groups");
  assertInlineSnapshot(
    groups.map(({ title, patches }) => `${title}: ${patches.map((each) => each.title).join(", ")}`),
    `
    - "free → pro, in 2 snapshots: a.js:3 \\"ada\\", a.js:4 \\"bo\\""
    - "\\"␍\\" added, in 1 snapshot: a.js:5 \\"lines\\""
    - "different bytes, in 1 snapshot: a.js:6 \\"dot.png\\""
  `,
  );
  const sides = async (line: number) => {
    const [token] = (await editor.lens("a.js", `${line}: Show diff`)).arguments as string[];
    const { ending, old, new: text } = await editor.request("test-better/sides", { token });
    return [ending, ...[old, text].map((side) => Buffer.from(side, "base64").toString())];
  };
  const header = "---\nformat: text\nnote: Two lines\n---\n";
  assert.deepEqual(await sides(5), [".snap.txt", `${header}a\nb`, `${header}a␍\nb`]);
  assert.deepEqual(await sides(6), [".png", "\0", "\x01"]);
  assert.equal(await editor.request("test-better/sides", { token: "unknown" }), null);
});

test("only `tb lsp --stdio` loads the language server's library", async () => {
  await using project = await tempProject({ "a.js": script("assertInlineSnapshot(1);") });
  for (const name of ["vscode-languageserver", "vscode-languageserver-textdocument"]) {
    rmSync(project.path(`node_modules/${name}`), { recursive: true });
  }
  await record(project);
  const [accept, bare, served] = await Promise.all([
    project.tb("accept"),
    project.tb("lsp"),
    project.tb("lsp", "--stdio"),
  ]);
  assert.equal(accept.code, 0);
  assert.deepEqual([bare.code, bare.output], [2, "tb: this command is for an editor to start, as `tb lsp --stdio`\n"]);
  assert.match(served.stderr, /Cannot find module 'vscode-languageserver/);
});
