// The language server: connects each message of the protocol to its handler.
import type { ClientCapabilities, Connection, InitializeParams, ServerCapabilities } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { isForeseen, reasonOf } from "../../base/refusal";
import { visible, visibleLines } from "../../failure/visible";
import { timers } from "../../host/builtins";
import { lazyLibrary } from "../../host/libraries";
import { watchFolders } from "../../inbox/watch";
import { Actions, QUICK_FIX } from "./actions";
import { fileOf } from "./buffers";
import { type CommandResult, Decisions } from "./decisions";
import { DiagnosticsPublisher } from "./diagnostics";
import { definitionsAt, hoverAt } from "./hover";
import { Lifecycle } from "./lifecycle";
import { ACCEPT, DID_CHANGE, type InitializationOptions, LIST_GROUPS, READ_SIDES, REJECT, UNDO } from "./protocol";
import { listGroups, sidesOf } from "./views";
import { inert } from "./wording";
import { Workspace } from "./workspace";

const lsp = lazyLibrary<typeof import("vscode-languageserver/node")>("vscode-languageserver/node");
const textDocuments = lazyLibrary<{ TextDocument: typeof TextDocument }>("vscode-languageserver-textdocument");

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: 2, save: true },
  hoverProvider: true,
  definitionProvider: true,
  codeLensProvider: {},
  executeCommandProvider: { commands: [ACCEPT, REJECT, UNDO] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Diagnostics follow an edit once typing has paused for this many milliseconds. */
const TYPING_PAUSE = 150;

/** The most refusals that a message names. The log has them all. */
const MOST_PROBLEMS = 3;

class Server {
  private readonly workspace = new Workspace();
  private readonly decisions = new Decisions(this.workspace);
  private readonly documents = new (lsp().TextDocuments)(textDocuments().TextDocument);
  private readonly diagnostics = new DiagnosticsPublisher(this.workspace, (params) => {
    this.connection.sendDiagnostics(params);
  });
  private client: ClientCapabilities = {};
  private typing: NodeJS.Timeout | undefined;
  private lastFailure: string | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly lifecycle: Lifecycle,
    private readonly root: string,
  ) {
    connection.onInitialize((params) => {
      this.initialize(params);
      const codeActionProvider = this.takesActionLiterals ? { codeActionKinds: [QUICK_FIX] } : true;
      return { capabilities: { ...CAPABILITIES, codeActionProvider }, serverInfo: { name: "test-better" } };
    });
    this.documents.listen(connection);
  }

  /** A client without this capability takes only bare commands as code actions. */
  private get takesActionLiterals(): boolean {
    return this.client.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  }

  private initialize({ capabilities, workspaceFolders, rootUri, initializationOptions }: InitializeParams): void {
    const { connection, workspace } = this;
    this.client = capabilities;
    const folders = new Set(
      workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : rootUri ? [rootUri] : [],
    );
    const useFolders = (): void => workspace.setFolders([...folders].flatMap((uri) => fileOf(uri) ?? []));
    if (folders.size === 0) workspace.setFolders([this.root]);
    else useFolders();
    connection.onInitialized(() => {
      if (capabilities.workspace?.workspaceFolders) {
        connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
          for (const { uri } of removed) folders.delete(uri);
          for (const { uri } of added) folders.add(uri);
          useFolders();
          this.refresh();
        });
      }
      watchFolders(
        () => workspace.likelyFolders(),
        () => this.refresh(),
      );
    });
    this.followBuffers();
    this.answerRequests(initializationOptions ?? {});
  }

  private followBuffers(): void {
    const { documents, workspace } = this;
    const publishSoon = (): void => {
      timers.clearTimeout(this.typing);
      this.typing = timers.setTimeout(() => this.guarded(() => this.publish(false)), TYPING_PAUSE);
    };
    documents.onDidChangeContent(({ document }) => {
      workspace.buffers.update(document);
      publishSoon();
    });
    documents.onDidSave(({ document }) => {
      workspace.buffers.markSaved(document.uri);
      this.decisions.stopOffering(document);
    });
    documents.onDidClose(({ document }) => {
      workspace.buffers.close(document.uri);
      publishSoon();
    });
  }

  private answerRequests({ showsDiff = false }: InitializationOptions): void {
    const { connection, workspace } = this;
    const actions = new Actions(workspace, this.decisions, showsDiff);
    const asMarkdown = this.client.textDocument?.hover?.contentFormat?.includes("markdown") ?? false;
    const inBuffer =
      <Params extends { textDocument: { uri: string } }, Result>(
        work: (document: TextDocument, params: Params) => Result,
      ) =>
      (params: Params): Result | null => {
        const document = this.documents.get(params.textDocument.uri);
        return document ? work(document, params) : null;
      };
    connection.onHover(inBuffer((document, { position }) => hoverAt(workspace, document, position, asMarkdown)));
    connection.onDefinition(inBuffer((document, { position }) => definitionsAt(workspace, document, position)));
    connection.onCodeLens(inBuffer((document) => actions.lenses(document)));
    connection.onCodeAction(
      inBuffer((document, params) =>
        actions.codeActions(document, params).map((action) => (this.takesActionLiterals ? action : action.command)),
      ),
    );
    connection.onExecuteCommand(({ command, arguments: words }) => this.execute(command, words?.[0]));
    connection.onRequest(LIST_GROUPS, () => listGroups(workspace));
    connection.onRequest(READ_SIDES, ({ token }: { token: unknown }) => {
      const change = workspace.index.find(token)?.[0];
      return change ? sidesOf(change) : null;
    });
  }

  /** True if all of it was done. */
  private execute(command: string, token: unknown): boolean {
    const { decisions, workspace } = this;
    let result: CommandResult;
    try {
      workspace.reload();
      if (command === UNDO) result = decisions.undo(token);
      else if (command === ACCEPT || command === REJECT)
        result = decisions.decide(command === ACCEPT ? "accept" : "reject", token);
      else result = { problems: [`There is no command ${command}`] };
    } catch (error) {
      if (!isForeseen(error)) throw error;
      result = { problems: [reasonOf(error)] };
    }
    this.refresh(true);
    this.show(result);
    return result.problems.length === 0;
  }

  private show({ summary, problems: refusals, warnings = [] }: CommandResult): void {
    const problems = [...refusals, ...warnings];
    const rest = problems.length - MOST_PROBLEMS;
    const named = problems.slice(0, MOST_PROBLEMS).map((problem) => `${problem}.`);
    const message = [summary ?? [], named, rest > 0 ? `The log has ${rest} more.` : []].flat().join(" ");
    if (message === "") return;
    if (rest > 0) this.connection.console.warn(problems.map(visible).join("\n"));
    // The library's own `showWarningMessage` is a request, which Neovim answers with a prompt.
    const type = problems.length > 0 ? lsp().MessageType.Warning : lsp().MessageType.Info;
    this.connection.sendNotification(lsp().ShowMessageNotification.type, {
      type,
      message: inert(visibleLines(message).join(" ")),
    });
  }

  private refresh(hasChanged = false): void {
    this.guarded(() => this.publish(this.workspace.reload() || hasChanged));
  }

  private publish(havePatchesChanged: boolean): void {
    const { connection } = this;
    if (this.diagnostics.publish() || havePatchesChanged) connection.sendNotification(DID_CHANGE, {});
    if (!havePatchesChanged || !this.client.workspace?.codeLens?.refreshSupport) return;
    // An editor that is closing does not answer, and needs no lenses.
    connection.sendRequest(lsp().CodeLensRefreshRequest.type).catch(() => {});
  }

  /**
   * Shows an error from `work`, such as an unreadable folder, without ending the server. The same error is shown only
   * once.
   */
  private guarded(work: () => void): void {
    if (!this.lifecycle.isServing) return;
    try {
      work();
      this.lastFailure = undefined;
    } catch (error) {
      if (!isForeseen(error)) throw error;
      const failure = `Cannot read ${(error as NodeJS.ErrnoException).path ?? "the patches"}: ${reasonOf(error)}`;
      if (failure !== this.lastFailure) this.show({ problems: [failure] });
      this.lastFailure = failure;
    }
  }
}

/** Serves one editor, and ends the process when the editor leaves. `root` is used if the editor names no folder. */
export function serveEditor(root: string, input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const writer = new (lsp().StreamMessageWriter)(output);
  const lifecycle = new Lifecycle(writer);
  // Only with a plain stream does the library end the process when the input closes. Its types lack this overload.
  const connection = lsp().createConnection(input as never, writer, { messageStrategy: lifecycle });
  new Server(connection, lifecycle, root);
  connection.listen();
}
