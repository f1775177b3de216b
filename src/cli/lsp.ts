import { UsageError } from "../base/refusal";
import { serveEditor } from "../tools/lsp/server";
import type { Command } from "./command";

export const lsp: Command = {
  summary: "Serve the patches to an editor, as a language server.",
  flags: {
    stdio: { help: "speak the protocol on standard input and output" },
    clientProcessId: { value: "pid", help: "end when this process does" },
  },
  details: "Your editor starts it. docs/editor.md in this package sets up VS Code, Neovim and Helix.",
  run({ root, flags }) {
    if (!flags.stdio) throw new UsageError("this command is for an editor to start, as `tb lsp --stdio`");
    serveEditor(root, process.stdin, process.stdout);
    // The server ends the process itself, with the exit code that the protocol asks for.
    return new Promise(() => {});
  },
};
