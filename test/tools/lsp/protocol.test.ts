// What the Language Server Protocol 3.17 asks of every server.
import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { changedProject } from "../review/recorded";
import { Editor } from "./editor";

const CALL = 'assertSnapshot(next ? "new" : "old", "word");';

test("a client without code action literals gets commands, and one that asks for another kind gets none", async () => {
  await using project = await changedProject(CALL);
  await using editor = new Editor(project);
  const { capabilities } = await editor.request("initialize", { processId: null, rootUri: null, capabilities: {} });
  assert.equal(capabilities.codeActionProvider, true);
  await editor.connection.sendNotification("initialized", {});
  await editor.open("a.js");
  await editor.shows('a.js:3 snapshot "word" changed (old → new)');
  const { textDocument, position } = editor.at("a.js", '"word"');
  const actions = (only?: string[]) =>
    editor.request("textDocument/codeAction", {
      textDocument,
      range: { start: position, end: position },
      context: { diagnostics: [], only },
    });
  assert.deepEqual(await actions(["source.organizeImports"]), []);
  const [accept] = await actions();
  assert.deepEqual([Object.keys(accept), accept.command], [["title", "command", "arguments"], "test-better.accept"]);
  assert.ok(await editor.run(accept));
  assert.deepEqual(await project.pending(), []);
});

test("requests before initialize and after shutdown get an error, and change nothing", async () => {
  await using project = await changedProject(CALL);
  await using editor = new Editor(project);
  await assert.rejects(editor.request("test-better/groups"), { code: -32002 });
  await editor.start();
  await assert.rejects(editor.start(), { code: -32600 });
  await editor.open("a.js");
  const accept = await editor.lens("a.js", "3: Accept snapshot");
  await editor.request("shutdown");
  await assert.rejects(editor.run(accept), { code: -32600 });
  await assert.rejects(editor.request("shutdown"), { code: -32600 });
  await Promise.all([once(editor.server, "close"), editor.connection.sendNotification("exit")]);
  assert.equal(project.changes(), "");
});

test("exit without shutdown ends with 1, and so does a closed input", async () => {
  await using project = await changedProject(CALL);
  const endings = [(it: Editor) => it.connection.sendNotification("exit"), (it: Editor) => it.server.stdin.end()];
  for (const end of endings) {
    const editor = await new Editor(project).start();
    const [[code]] = await Promise.all([once(editor.server, "exit"), end(editor)]);
    assert.equal(code, 1);
  }
});
