// The lenses and code actions of a buffer.

import type { CodeAction, CodeActionParams, CodeLens, Command, Diagnostic, Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { groupBy } from "../../base/group-by";
import type { Change } from "../../changes/change";
import { plural } from "../../failure/visible";
import type { Decisions } from "./decisions";
import { diagnosticOf } from "./diagnostics";
import { tokenOf } from "./patch-index";
import { ACCEPT, REJECT, SHOW_DIFF, UNDO } from "./protocol";
import { canAcceptWhole, inert, labelOf } from "./wording";
import type { Workspace } from "./workspace";

/** The most patches that are shown at one call. */
export const MOST_OFFERED = 5;

/** The `triggerKind` of a request that the editor makes by itself, to show its light bulb. */
const AUTOMATIC = 2;

/** A range that ends at the start of a line does not touch it. */
const sharesLine = ({ start, end }: Range, cursor: Range): boolean =>
  start.line <= cursor.end.line && cursor.start.line <= Math.max(start.line, end.line - Number(end.character === 0));

export const QUICK_FIX = "quickfix";

type CommandAction = CodeAction & { command: Command };

function codeActionOf(command: Command, diagnostics?: Diagnostic[]): CommandAction {
  return { title: command.title, kind: QUICK_FIX, command, diagnostics };
}

export class Actions {
  constructor(
    private readonly workspace: Workspace,
    private readonly decisions: Decisions,
    private readonly showsDiff: boolean,
  ) {}

  /**
   * A line shows the lenses of one patch at a time. If it has several patches, the lenses name the one they are for.
   */
  lenses(document: TextDocument): CodeLens[] {
    const byLine = groupBy(this.workspace.placesIn(document), ({ name }) => name.start.line);
    const lenses = [...byLine.values()].flatMap(([{ change, name }, ...more]) => {
      const subject = more.length > 0 ? `${labelOf(change)} (1 of ${more.length + 1})` : "snapshot";
      return this.commandsFor(change, subject, "").map((command) => ({ range: name, command }));
    });
    const undo = this.undoIn(document);
    return undo ? [...lenses, undo] : lenses;
  }

  /** The cursor counts anywhere on the lines of a call. For undo it can be anywhere, if the user asks for the list. */
  codeActions(document: TextDocument, { range: cursor, context }: CodeActionParams): CommandAction[] {
    if (context.only && !context.only.some((kind) => kind === QUICK_FIX || kind === "")) return [];
    const places = this.workspace.placesIn(document).filter(({ call }) => sharesLine(call, cursor));
    const actions = places.slice(0, MOST_OFFERED).flatMap((place) => {
      const label = labelOf(place.change);
      return this.commandsFor(place.change, label, ` ${label}`).map((command) =>
        codeActionOf(command, [diagnosticOf(place)]),
      );
    });
    const undo = this.undoIn(document);
    const offersUndo = undo && (context.triggerKind !== AUTOMATIC || sharesLine(undo.range, cursor));
    return offersUndo ? [...actions, codeActionOf(undo.command)] : actions;
  }

  /**
   * The commands for one change. The first title is "Accept <subject>", or "Reject <subject>" for a conflict.
   * `suffix` is added to the later "Reject" and "Show diff" titles, to say which change they are for.
   */
  private commandsFor(change: Change, subject: string, suffix: string): Command[] {
    const group = this.workspace.index.groupOf(change);
    const make = (title: string, command: string, token = tokenOf(change)): Command[] => [
      { title: inert(title), command, arguments: [token] },
    ];
    const conflict = change.status === "conflict";
    return [
      ...(conflict ? [] : make(`Accept ${subject}`, ACCEPT)),
      ...make(conflict ? `Reject ${subject}` : `Reject${suffix}`, REJECT),
      ...(canAcceptWhole(group)
        ? make(`Accept the same change in ${plural(group.changes.length, "snapshot")}`, ACCEPT, tokenOf(group))
        : []),
      ...(this.showsDiff ? make(`Show diff${suffix && ` of${suffix}`}`, SHOW_DIFF) : []),
    ];
  }

  private undoIn(document: TextDocument): { range: Range; command: Command } | undefined {
    const last = this.decisions.undoableIn(document);
    if (last === undefined) return undefined;
    const title = `Undo ${last.decision}${last.count > 1 ? ` of ${plural(last.count, "patch", "patches")}` : ""}`;
    return { range: last.range, command: { title, command: UNDO, arguments: [last.token] } };
  }
}
