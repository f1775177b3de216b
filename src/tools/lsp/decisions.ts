// Accept, reject and undo from the editor. They use the same code as the commands, but refuse files with unsaved edits.

import type { Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { Refusal } from "../../base/refusal";
import type { Change } from "../../changes/change";
import { changeTitle } from "../../changes/view";
import { plural } from "../../failure/visible";
import { fs, path } from "../../host/builtins";
import { tbHint } from "../../host/package-manager";
import { portablePath } from "../../host/paths";
import type { Decision } from "../../inbox/inbox";
import { Journal } from "../../journal/journal";
import { journalsIn, timeOf } from "../../journal/journal-file";
import { undoLast } from "../../journal/undo";
import { pendingFolders } from "../../pending/locations";
import { fileKey, fileOf } from "./buffers";
import type { Workspace } from "./workspace";

/** The result of a command: an optional summary, and the reason for each refusal. */
export interface CommandResult {
  summary?: string;
  problems: string[];
  /** Problems that did not stop the command, such as a formatter that failed. */
  warnings?: string[];
}

interface PastDecision {
  decision: Decision;
  count: number;
  root: string;
  journal: string;
  /** By `fileKey`, the first call that it decided in each file that has not been saved since. */
  calls: Map<string, Range>;
}

const REPLACED = "A test run or another command has changed this since it was shown. Nothing was done: look again";

/** The newest journal at or below any of the roots. */
function newestJournal(roots: readonly string[]): { root: string; journal: string } | undefined {
  return roots
    .flatMap((root) =>
      pendingFolders(root).flatMap((folder) => journalsIn(folder).map((journal) => ({ root, journal }))),
    )
    .sort((a, b) => timeOf(b.journal) - timeOf(a.journal))[0];
}

export class Decisions {
  private readonly history: PastDecision[] = [];

  constructor(private readonly workspace: Workspace) {}

  decide(decision: Decision, token: unknown): CommandResult {
    const changes = this.workspace.index.find(token);
    if (changes === undefined) throw new Refusal(REPLACED);
    const inbox = this.workspace.index.inboxOf(changes[0]);
    const { root } = inbox;
    const unsaved = this.workspace.buffers.unsaved();
    const problems: string[] = [];
    const free = changes.filter((change) => {
      const edited =
        unsaved.size > 0 && inbox.filesWrittenBy(decision, change).find((file) => unsaved.has(fileKey(file)));
      if (edited) problems.push(`${changeTitle(change)}: ${unsavedEdits(root, edited)}`);
      return !edited;
    });
    const places = [...this.workspace.index.bySource.keys()].map((key) => [key, this.workspace.placesOf(key)] as const);
    const journal = new Journal(root, decision);
    const [done, warnings] = [new Set<Change>(), new Set<string>()];
    for (const { change, status, reason, warning } of inbox.decide(decision, free, { journal })) {
      if (status === "accepted" || status === "rejected") done.add(change);
      if (reason !== undefined) problems.push(`${changeTitle(change)}: ${reason}`);
      if (warning !== undefined) warnings.add(warning);
    }
    if (decision === "accept") this.workspace.index.approve(done);
    if (journal.file !== undefined) {
      const calls = new Map<string, Range>();
      for (const [key, inFile] of places) {
        // The first decided call is still on its line, since no literal above it was rewritten.
        const first = inFile.find(({ change }) => done.has(change));
        if (first) calls.set(key, first.name);
      }
      this.history.push({ decision, count: done.size, root, journal: journal.file, calls });
    }
    const total = `${decision === "accept" ? "Accepted" : "Rejected"} ${plural(done.size, "patch", "patches")}`;
    const summary = `${total}${problems.length > 0 ? `; ${problems.length} refused and kept` : ""}.`;
    return { summary: changes.length > 1 ? summary : undefined, problems, warnings: [...warnings] };
  }

  /** With a token it takes back only the decision that the token came from; without, the last command of any kind. */
  undo(token: unknown): CommandResult {
    const offered = this.history.find(({ journal }) => path.basename(journal) === token);
    const last = newestJournal(offered ? [offered.root] : this.workspace.inboxes.map(({ root }) => root));
    if (token != null && (offered === undefined || last?.journal !== offered.journal)) {
      // Another command has run since, so none of the editor's decisions can be undone by its lens any more.
      if (offered && fs.existsSync(offered.journal)) this.history.length = 0;
      throw new Refusal("That decision is no longer the last command that changed files. Nothing was done");
    }
    if (last === undefined) return { summary: "Nothing to undo.", problems: [] };
    const { root } = last;
    const unsaved = this.workspace.buffers.unsaved();
    const edited = undoLast(root, { dryRun: true }).files.find(({ file }) => unsaved.has(fileKey(file)));
    if (edited) throw new Refusal(`Cannot undo: ${unsavedEdits(root, edited.file)}`);
    const { command, files, warnings } = undoLast(root);
    const refused = files.flatMap(({ file, reason }) => (reason ? `${portablePath(root, file)}: ${reason}` : []));
    if (refused.length > 0) warnings.push(`Mend the cause and undo again, or give up with ${tbHint("undo --forget")}`);
    const part = refused.length === 0 ? "Took back" : "Could not take back all of";
    const summary = command === null ? "Nothing to undo." : `${part} \`tb ${command}\`.`;
    return { summary, problems: refused, warnings };
  }

  /** The last decision that was made here, if it touched this buffer and can still be taken back. */
  undoableIn(document: TextDocument): { decision: Decision; count: number; token: string; range: Range } | undefined {
    const last = this.history.findLast(({ journal }) => fs.existsSync(journal));
    const key = fileKey(fileOf(document.uri) ?? "");
    const range = last?.calls.get(key);
    if (last === undefined || range === undefined || this.workspace.buffers.unsaved().has(key)) return undefined;
    return { decision: last.decision, count: last.count, token: path.basename(last.journal), range };
  }

  /** Removes the undo lens from a saved file, since its calls may have moved. */
  stopOffering(document: TextDocument): void {
    for (const { calls } of this.history) calls.delete(fileKey(fileOf(document.uri) ?? ""));
  }
}

const unsavedEdits = (root: string, file: string): string =>
  `${portablePath(root, file)} has unsaved edits: save or revert it, and try again`;
