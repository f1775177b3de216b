// The list of patches by group, and their count on its icon and in the status bar.
import {
  Disposable,
  EventEmitter,
  StatusBarAlignment,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  window,
} from "vscode";
import { LIST_GROUPS, type ListedGroup, type ListedPatch, SHOW_DIFF } from "../../../src/tools/lsp/protocol";
import type { Server } from "./server";

export type Row = ListedGroup | ListedPatch;

const VIEW = "test-better.patches";

/** A larger group starts folded, so that the other changes stay in sight. */
const MOST_UNFOLDED = 10;

const counted = (count: number): string => `${count.toLocaleString("en-US")} ${count === 1 ? "patch" : "patches"}`;

export class PatchList implements TreeDataProvider<Row> {
  private readonly changes = new EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view = window.createTreeView(VIEW, { treeDataProvider: this, showCollapseAll: true });
  private readonly status = window.createStatusBarItem("patches", StatusBarAlignment.Left);
  private groups: ListedGroup[] = [];

  constructor(private readonly server: Server) {
    this.status.name = "Snapshot patches";
    this.status.tooltip = "Review the snapshot patches";
    this.status.command = `${VIEW}.focus`;
  }

  register(): Disposable {
    return Disposable.from(
      this.view,
      this.status,
      this.server.onDidChange(() => this.refresh()),
    );
  }

  getChildren(row?: Row): Row[] {
    return row === undefined ? this.groups : "patches" in row ? row.patches : [];
  }

  getTreeItem(row: Row): TreeItem {
    const item = new TreeItem(row.title);
    const { canAccept } = "patches" in row ? (row.patches[0] as ListedPatch) : row;
    item.id = row.token;
    item.contextValue = `${"patches" in row ? "group" : "patch"}${canAccept ? "" : " conflict"}`;
    if ("patches" in row) {
      const { length } = row.patches;
      item.collapsibleState = TreeItemCollapsibleState[length > MOST_UNFOLDED ? "Collapsed" : "Expanded"];
    } else {
      item.iconPath = new ThemeIcon(canAccept ? "diff" : "warning");
      item.command = { title: "Show Diff", command: SHOW_DIFF, arguments: [row.token] };
    }
    return item;
  }

  private async refresh(): Promise<void> {
    const groups = (await this.server.request<ListedGroup[]>(LIST_GROUPS)) ?? [];
    // A click is lost while the rows are replaced.
    if (JSON.stringify(groups) === JSON.stringify(this.groups)) return;
    this.groups = groups;
    const count = this.groups.reduce((sum, { patches }) => sum + patches.length, 0);
    this.view.badge = { value: count, tooltip: counted(count) };
    this.status.text = `$(device-camera) ${counted(count)}`;
    if (count > 0) this.status.show();
    else this.status.hide();
    this.changes.fire(undefined);
  }
}
