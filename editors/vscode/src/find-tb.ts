// The project's own `tb`, so that the editor and the terminal always run the same version.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { workspace } from "vscode";
import type { Executable } from "vscode-languageclient/node";

const WORDS = ["lsp", "--stdio"];

function installedFor(manifest: string): string | undefined {
  try {
    return join(dirname(createRequire(manifest).resolve("test-better/package.json")), "bin", "tb.js");
  } catch {
    return undefined;
  }
}

/** In a monorepo it may be that only some packages have it. The outermost wins. */
async function installedBelow(): Promise<string | undefined> {
  const manifests = await workspace.findFiles("**/package.json", "**/node_modules/**");
  const files = manifests.map(({ fsPath }) => fsPath).sort((a, b) => a.length - b.length);
  return files.map(installedFor).find(Boolean);
}

export async function findTb(): Promise<Executable | undefined> {
  const folders = (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  const [cwd] = folders;
  if (cwd === undefined) return undefined;
  const [command, ...args] = workspace.getConfiguration("test-better").get<string[]>("command") ?? [];
  // On Windows a package manager is a batch file, which only a shell can start.
  if (command) return { command, args: [...args, ...WORDS], options: { cwd, shell: process.platform === "win32" } };
  const tb =
    folders.map((folder) => installedFor(join(folder, "package.json"))).find(Boolean) ?? (await installedBelow());
  if (tb === undefined) return undefined;
  // The editor's own Node is always there, while a version manager's is often missing from the editor's PATH.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1" };
  return { command: process.execPath, args: [tb, ...WORDS], options: { cwd, env } };
}
