// Starts and stops `tb lsp`.
import { commands, EventEmitter, window, workspace } from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";
import { DID_CHANGE, type InitializationOptions } from "../../../src/tools/lsp/protocol";
import { findTb } from "./find-tb";

/** The list's welcome text and the menus go by this. */
function setState(state: "missing" | "running" | "stopped"): void {
  commands.executeCommand("setContext", "test-better.state", state);
}

export class Server {
  private readonly changes = new EventEmitter<void>();
  /** The patches have changed, or the server has started or stopped. */
  readonly onDidChange = this.changes.event;
  private readonly outputChannel = window.createOutputChannel("test-better", { log: true });
  private client: LanguageClient | undefined;
  private restarts = Promise.resolve();

  /** Nothing while no server is running. */
  async request<Result>(method: string, params: object = {}): Promise<Result | undefined> {
    return this.client?.isRunning() ? this.client.sendRequest<Result>(method, params) : undefined;
  }

  /** One at a time, since two clients would register the same commands. */
  restart(): Promise<void> {
    this.restarts = this.restarts
      .then(() => this.stop())
      .then(() => this.start())
      .catch((error: Error) => {
        setState("stopped");
        this.outputChannel.error(error);
      });
    return this.restarts;
  }

  async stop(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    if (client?.isRunning()) await client.dispose();
  }

  private async start(): Promise<void> {
    if (!workspace.isTrusted) return;
    const executable = await findTb();
    if (executable === undefined) return setState("missing");
    const client = new LanguageClient("test-better", executable, {
      // Any file can be a snapshot, and the server must know of its unsaved edits.
      documentSelector: [{ scheme: "file" }],
      initializationOptions: { showsDiff: true } satisfies InitializationOptions,
      outputChannel: this.outputChannel,
    });
    client.onNotification(DID_CHANGE, () => this.changes.fire());
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Starting) return;
      setState(newState === State.Running ? "running" : "stopped");
      this.changes.fire();
    });
    this.client = client;
    await client.start();
  }
}
