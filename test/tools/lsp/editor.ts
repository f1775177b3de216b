// An editor that speaks the protocol to the real `tb lsp`.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type Command, createProtocolConnection, type Diagnostic } from "vscode-languageserver/node";
import { cleanEnv, type Project } from "../../project/temp-project";

const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
  },
  workspace: { codeLens: { refreshSupport: true }, workspaceFolders: true },
};

export class Editor {
  /** By the file's path in the project. */
  readonly diagnostics = new Map<string, Diagnostic[]>();
  readonly messages: string[] = [];
  lensRefreshes = 0;
  readonly server;
  readonly connection;
  private readonly texts = new Map<string, string>();
  private version = 0;
  private stderr = "";
  private onMessage = () => {};

  constructor(
    private readonly project: Project,
    env = {},
  ) {
    this.server = spawn(process.execPath, [project.bin, "lsp", "--stdio"], { cwd: project.root, env: cleanEnv(env) });
    this.server.stderr.on("data", (text) => {
      this.stderr += text;
    });
    this.connection = createProtocolConnection(this.server.stdout, this.server.stdin);
    // Anything on standard output that is not a message ends up here.
    this.connection.onError(([error]) => {
      this.stderr += error.message;
    });
    this.connection.onClose(() => this.connection.dispose());
    this.connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
      const file = relative(project.root, fileURLToPath(uri)).replaceAll(sep, "/");
      if (diagnostics.length > 0) this.diagnostics.set(file, diagnostics);
      else this.diagnostics.delete(file);
      this.onMessage();
    });
    this.connection.onNotification("window/showMessage", ({ message }) => {
      this.messages.push(message);
    });
    this.connection.onRequest("workspace/codeLens/refresh", () => {
      this.lensRefreshes++;
      return null;
    });
    this.connection.onRequest("client/registerCapability", () => null);
    this.connection.listen();
  }

  uri(file: string) {
    return pathToFileURL(this.project.path(file)).href;
  }

  // biome-ignore lint/suspicious/noExplicitAny: tests read the answers freely.
  request(method: string, params: unknown = {}): Promise<any> {
    return this.connection.sendRequest(method, params);
  }

  async start({ folders = ["."], capabilities = CAPABILITIES as object, showsDiff = false } = {}) {
    const workspaceFolders = folders.map((name) => ({ name, uri: this.uri(name) }));
    const initializationOptions = { showsDiff };
    await this.request("initialize", { processId: null, capabilities, workspaceFolders, initializationOptions });
    await this.connection.sendNotification("initialized", {});
    return this;
  }

  async open(file: string, text = this.project.read(file)) {
    this.texts.set(file, text);
    const textDocument = { uri: this.uri(file), languageId: "javascript", version: ++this.version, text };
    await this.connection.sendNotification("textDocument/didOpen", { textDocument });
  }

  /** Changes a buffer, and returns once the server has taken note. Without a text it is reloaded from the disk. */
  async type(file: string, text = this.project.read(file)) {
    this.texts.set(file, text);
    const textDocument = { uri: this.uri(file), version: ++this.version };
    await this.connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    await this.lenses(file);
  }

  async save(file: string) {
    this.project.write({ [file]: this.texts.get(file) as string });
    await this.connection.sendNotification("textDocument/didSave", { textDocument: { uri: this.uri(file) } });
  }

  /** The parameters for the place where a word first stands in a buffer. */
  at(file: string, word: string) {
    const text = this.texts.get(file) as string;
    assert.ok(text.includes(word), `${file} does not hold ${word}`);
    const lines = text.slice(0, text.indexOf(word)).split("\n");
    const position = { line: lines.length - 1, character: (lines.at(-1) as string).length };
    return { textDocument: { uri: this.uri(file) }, position };
  }

  async hover(file: string, word: string): Promise<string | undefined> {
    return (await this.request("textDocument/hover", this.at(file, word)))?.contents.value;
  }

  async definitions(file: string, word: string): Promise<string[]> {
    return (await this.request("textDocument/definition", this.at(file, word))).map(({ uri }) => uri);
  }

  async actions(file: string, word: string): Promise<Command[]> {
    const { textDocument, position } = this.at(file, word);
    const params = { textDocument, range: { start: position, end: position }, context: { diagnostics: [] } };
    return (await this.request("textDocument/codeAction", params)).map(({ command }) => command);
  }

  /** Each title starts with its line, from 1. */
  async lenses(file: string): Promise<Command[]> {
    const lenses = await this.request("textDocument/codeLens", { textDocument: { uri: this.uri(file) } });
    return lenses.map(({ range, command }) => ({ ...command, title: `${range.start.line + 1}: ${command.title}` }));
  }

  async lens(file: string, title: string) {
    const lenses = await this.lenses(file);
    const found = lenses.find((lens) => lens.title === title);
    assert.ok(found, `there is no lens "${title}" among ${titles(lenses).join(", ")}`);
    return found;
  }

  /** True if all of it was done. */
  run({ command, arguments: words }: Omit<Command, "title">): Promise<boolean> {
    return this.request("workspace/executeCommand", { command, arguments: words });
  }

  async click(file: string, title: string) {
    return this.run(await this.lens(file, title));
  }

  /** The diagnostics as `file:line message`. */
  listed() {
    const lines = [...this.diagnostics].flatMap(([file, all]) =>
      all.map(({ range, message }) => `${file}:${range.start.line + 1} ${message}`),
    );
    return lines.sort();
  }

  /** Waits until the diagnostics meet a condition, or for a minute. */
  async until(isMet: () => boolean) {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      timer = setTimeout(resolve, 60_000);
      this.onMessage = () => isMet() && resolve();
      this.onMessage();
    });
    clearTimeout(timer);
  }

  async shows(...expected: string[]) {
    await this.until(() => this.listed().join("\n") === expected.join("\n"));
    assert.deepEqual(this.listed(), expected);
  }

  async [Symbol.asyncDispose]() {
    if (this.server.exitCode === null) {
      const exit = once(this.server, "close");
      await this.request("shutdown");
      await this.connection.sendNotification("exit");
      await exit;
    }
    assert.deepEqual({ code: this.server.exitCode, stderr: this.stderr }, { code: 0, stderr: "" });
  }
}

export const titles = (commands: Command[]) => commands.map(({ title }) => title);

/** An editor on the whole project, with these files open. */
export async function editorOn(project: Project, ...files: string[]) {
  const editor = await new Editor(project).start();
  for (const file of files) await editor.open(file);
  return editor;
}
