// A patch in the editor's own diff view. Its sides are read-only files, since only files can be shown as images.
import {
  commands,
  Disposable,
  EventEmitter,
  type FileChangeEvent,
  type FileStat,
  FileSystemError,
  type FileSystemProvider,
  FileType,
  Uri,
  window,
  workspace,
} from "vscode";
import { READ_SIDES, type Sides } from "../../../src/tools/lsp/protocol";
import type { Server } from "./server";

const SCHEME = "test-better";

/** A side is `test-better:/<token>/<old or new><ending>`. So a diff's buttons decide the very value that it shows. */
export const tokenIn = (uri: Uri | undefined): string | undefined =>
  uri?.scheme === SCHEME ? uri.path.split("/")[1] : undefined;

function readOnly(): never {
  throw FileSystemError.NoPermissions();
}

const modifiedSide = (input: unknown): Uri | undefined => (input as { modified?: Uri } | undefined)?.modified;

export const activeToken = (): string | undefined =>
  tokenIn(modifiedSide(window.tabGroups.activeTabGroup.activeTab?.input));

export async function closeDiffs(tokens: readonly string[]): Promise<void> {
  const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
  await window.tabGroups.close(tabs.filter(({ input }) => tokens.includes(tokenIn(modifiedSide(input)) ?? "")));
}

export class DiffView implements FileSystemProvider {
  readonly onDidChangeFile = new EventEmitter<FileChangeEvent[]>().event;
  readonly readDirectory = readOnly;
  readonly createDirectory = readOnly;
  readonly writeFile = readOnly;
  readonly delete = readOnly;
  readonly rename = readOnly;

  constructor(private readonly server: Server) {}

  register(): Disposable {
    return workspace.registerFileSystemProvider(SCHEME, this, { isReadonly: true, isCaseSensitive: true });
  }

  async show(token: string): Promise<void> {
    const sides = await this.server.request<Sides | null>(READ_SIDES, { token });
    if (!sides) return void window.showWarningMessage("This patch was decided or replaced since it was shown.");
    const side = (name: string): Uri => Uri.from({ scheme: SCHEME, path: `/${token}/${name}${sides.ending}` });
    await commands.executeCommand("vscode.diff", side("old"), side("new"), sides.title);
  }

  watch(): Disposable {
    return new Disposable(() => {});
  }

  stat(): FileStat {
    return { type: FileType.File, ctime: 0, mtime: 0, size: 0 };
  }

  async readFile(uri: Uri): Promise<Uint8Array> {
    const sides = await this.server.request<Sides | null>(READ_SIDES, { token: tokenIn(uri) });
    if (!sides) throw FileSystemError.FileNotFound(uri);
    return Buffer.from(uri.path.includes("/old.") ? sides.old : sides.new, "base64");
  }
}
