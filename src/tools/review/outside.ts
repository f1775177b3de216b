// The user's editor and diff tool. Their commands are the user's own; file names reach them as arguments only.

import { errorCode, Refusal } from "../../base/refusal";
import type { Change } from "../../changes/change";
import { Buffer, path } from "../../host/builtins";
import { env } from "../../host/env";
import { writeAtomically } from "../../host/files";
import { crossSpawn, splitCommand, withTempFolder } from "../../host/system";
import type { Inbox } from "../../inbox/inbox";
import { findCall } from "./find-call";
import type { Terminal } from "./terminal";

type Lender = Pick<Terminal, "lend" | "pause">;

/** Runs a command from the environment as git does, through the shell. Returns its exit code. */
async function runUserCommand(variable: string, args: string[]): Promise<number> {
  const command = env(variable) ?? "";
  const [file = "", ...flags] = splitCommand(command);
  const { spawn } = process.getBuiltinModule("node:child_process");
  const code = await new Promise<number>((resolve) => {
    const child =
      process.platform === "win32"
        ? crossSpawn()(file, [...flags, ...args], { stdio: "inherit" })
        : spawn("/bin/sh", ["-c", `${command} "$@"`, "sh", ...args], { stdio: "inherit" });
    child.on("error", (error) => resolve(errorCode(error) === "ENOENT" ? 127 : 126));
    child.on("exit", (status) => resolve(status ?? 0));
  });
  if (code !== 126 && code !== 127) return code;
  throw new Refusal(
    `cannot run ${variable}=${command}: ${code === 127 ? "there is no such command" : "it is not a program"}`,
  );
}

/** How each family of editors is told the line. */
export function editorArguments(command: string, file: string, line: number): string[] {
  const name = (splitCommand(command)[0] ?? "").replace(/^.*[\\/]|(64)?\.(exe|cmd|bat|sh)$/gi, "").toLowerCase();
  if (/^(code(-insiders)?|codium|cursor|windsurf)$/.test(name)) return ["--goto", `${file}:${line}`];
  if (/^(subl|sublime_text|zed|hx|helix)$/.test(name)) return [`${file}:${line}`];
  if (/^(idea|webstorm|phpstorm|pycharm|kate|mate)$/.test(name)) return ["--line", String(line), file];
  return /^(notepad|open|xdg-open)$/.test(name) ? [file] : [`+${line}`, file];
}

export async function openEditor(inbox: Inbox, change: Change, terminal: Lender): Promise<void> {
  const variable = ["VISUAL", "EDITOR"].find((name) => env(name)?.trim());
  if (variable === undefined) throw new Refusal("set EDITOR to open the call, as in EDITOR=vim or EDITOR=code");
  const args = editorArguments(env(variable) as string, change.source.file, findCall(inbox, change).line);
  const code = await terminal.lend(() => runUserCommand(variable, args));
  if (code !== 0) throw new Refusal(`${variable}=${env(variable)} ended with exit code ${code}`);
}

/** The file extension, by which tools choose their highlighting or an image viewer. */
function endingOf(change: Change): string {
  if (change.storage === "plain") return /\.\w{1,10}$/.exec(change.file)?.[0] ?? "";
  return change.format === "yaml" || change.format === "json" ? `.${change.format}` : ".txt";
}

export async function openDiffTool(change: Change, terminal: Lender): Promise<void> {
  if (!env("TB_DIFF_TOOL")?.trim())
    throw new Refusal('set TB_DIFF_TOOL to compare outside, as in TB_DIFF_TOOL="code --diff"');
  await withTempFolder("diff", async (folder) => {
    const isPlain = change.storage === "plain";
    const files = Object.entries({ old: change.old, new: change.new }).map(([name, text]) => {
      const file = path.join(folder, name + endingOf(change));
      const content = text === null ? "" : isPlain ? text : `${text}\n`;
      writeAtomically(file, Buffer.from(content, change.format === "bytes" ? "base64" : "utf8"));
      return file;
    });
    await terminal.lend(async () => {
      await runUserCommand("TB_DIFF_TOOL", files);
      // Some tools print and end, and others return while their window still needs the files.
      await terminal.pause("Press any key to go back to the review.");
    });
  });
}
