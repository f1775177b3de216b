// A thin client of `tb lsp`. Diagnostics, hovers, lenses and every decision are the server's.
import { commands, type ExtensionContext, Range, Uri, window, workspace } from "vscode";
import { ACCEPT, type ListedPatch, REJECT, SHOW_DIFF } from "../../../src/tools/lsp/protocol";
import { activeToken, closeDiff, DiffView, tokenIn } from "./diff-view";
import { PatchList, type Row } from "./patch-list";
import { Server } from "./server";

let server: Server | undefined;

/** A button of the list gives its row, one of a diff gives a side, and the command palette gives nothing. */
async function decideShown(command: string, shown?: Row | Uri): Promise<void> {
  const token = shown instanceof Uri ? tokenIn(shown) : (shown?.token ?? activeToken());
  if (token === undefined || !(await commands.executeCommand<boolean>(command, token))) return;
  for (const row of shown && "patches" in shown ? shown.patches : [{ token }]) await closeDiff(row.token);
}

async function goToCall({ uri, line }: ListedPatch): Promise<void> {
  await window.showTextDocument(Uri.parse(uri), { selection: new Range(line, 0, line, 0) });
}

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  const started = new Server();
  server = started;
  const diffView = new DiffView(started);
  subscriptions.push(
    diffView.register(),
    new PatchList(started).register(),
    commands.registerCommand(SHOW_DIFF, (token: string) => diffView.show(token)),
    commands.registerCommand("test-better.goToCall", goToCall),
    commands.registerCommand("test-better.acceptShown", (shown?: Row | Uri) => decideShown(ACCEPT, shown)),
    commands.registerCommand("test-better.rejectShown", (shown?: Row | Uri) => decideShown(REJECT, shown)),
    commands.registerCommand("test-better.restart", () => started.restart()),
    workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("test-better") && started.restart()),
  );
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
