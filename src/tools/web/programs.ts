// The programs that a review in the browser starts: the browser itself, the user's editor and the diff tool.

import { isForeseen, reasonOf } from "../../base/refusal";
import type { Change } from "../../changes/change";
import { visible } from "../../failure/visible";
import { env } from "../../host/env";
import { crossSpawn, splitCommand } from "../../host/system";
import type { Inbox } from "../../inbox/inbox";
import { openDiffTool, openEditor } from "../review/outside";
import { warning } from "./decisions";
import type { Answer } from "./protocol";

/** A program that has not failed after this many milliseconds counts as started. */
const STARTED = 1000;

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Starts the command in BROWSER, or else the system's own. The browser outlives `tb`. */
export function openBrowser(address: string, onFailure: () => void): void {
  const chosen = splitCommand(env("BROWSER") ?? "");
  const [file = "", ...args] = chosen.length > 0 ? chosen : (OPENERS[process.platform] ?? ["xdg-open"]);
  if (file === "none") return;
  const child = crossSpawn()(file, [...args, address], { stdio: "ignore", detached: true, windowsHide: true });
  child.on("error", onFailure).on("exit", (code) => code && onFailure());
  child.unref();
}

/** The editor and the diff tool run in the terminal of `tb`, one at a time. */
export class OutsideTools {
  private isRunning = false;
  private readonly opened: Array<Promise<unknown>> = [];

  constructor(
    private readonly inbox: Inbox,
    /** Resolves when the review ends. The diff tool's files are kept until then. */
    private readonly ended: Promise<unknown>,
  ) {}

  async open(tool: "edit" | "compare", change: Change): Promise<Answer> {
    if (this.isRunning) return warning("close the editor or diff tool that you opened before");
    this.isRunning = true;
    const done = (): void => {
      this.isRunning = false;
    };
    const terminal = {
      lend: <T>(work: () => T | Promise<T>) => Promise.race([work(), this.ended as Promise<T>]),
      pause: async () => {
        done();
        await this.ended;
      },
    };
    const running = tool === "edit" ? openEditor(this.inbox, change, terminal) : openDiffTool(change, terminal);
    const failure = running.finally(done).then(
      () => undefined,
      (error) => (isForeseen(error) ? warning(visible(reasonOf(error))) : Promise.reject(error)),
    );
    this.opened.push(failure);
    const { setTimeout: after } = process.getBuiltinModule("node:timers/promises");
    const message = `Started your ${tool === "edit" ? "editor" : "diff tool"}. If it has no window, look in the terminal.`;
    return (await Promise.race([failure, after(STARTED, undefined)])) ?? { message, isWarning: false };
  }

  /** Resolves once the review has ended and the temporary files are removed. */
  closed(): Promise<unknown> {
    return Promise.allSettled(this.opened);
  }
}
