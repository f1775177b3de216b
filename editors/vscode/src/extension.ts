// A thin client of `tb lsp`. Diagnostics, hovers, lenses and every decision are the server's.
import { commands, type ExtensionContext, Range, Uri, window, workspace } from "vscode";
import { ACCEPT, type ListedPatch, REJECT, SHOW_DIFF } from "../../../src/tools/lsp/protocol";
import { activeToken, closeDiffs, DiffView, tokenIn } from "./diff-view";
import { PatchList, type Row } from "./patch-list";
import { Server } from "./server";

let server: Server | undefined;

/** A diff's button gives one of its sides, and the command palette gives nothing. */
async function decideDiff(command: string, side?: Uri): Promise<void> {
  const token = side ? tokenIn(side) : activeToken();
  if (token !== undefined && (await commands.executeCommand<boolean>(command, token))) await closeDiffs([token]);
}

/** There is no row if the list was being replaced during the click. */
async function decideRow(command: string, row?: Row): Promise<void> {
  if (row === undefined || !(await commands.executeCommand<boolean>(command, row.token))) return;
  await closeDiffs(("patches" in row ? row.patches : [row]).map(({ token }) => token));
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
    commands.registerCommand("test-better.acceptDiff", (side?: Uri) => decideDiff(ACCEPT, side)),
    commands.registerCommand("test-better.rejectDiff", (side?: Uri) => decideDiff(REJECT, side)),
    commands.registerCommand("test-better.acceptRow", (row?: Row) => decideRow(ACCEPT, row)),
    commands.registerCommand("test-better.rejectRow", (row?: Row) => decideRow(REJECT, row)),
    commands.registerCommand("test-better.restart", () => started.restart()),
    workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("test-better") && started.restart()),
  );
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
