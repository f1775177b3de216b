// A review as a page: serves a session until the page finishes it or a signal ends it.

import { PLAIN } from "../../failure/color";
import { timers } from "../../host/builtins";
import type { Listing } from "../../inbox/inbox";
import type { Session } from "../review/session";
import { closingSummary } from "../review/summary";
import { decideFromPage, undoFromPage, warning } from "./decisions";
import { Follower } from "./follower";
import { LiveView } from "./live-view";
import { OutsideTools } from "./programs";
import type { Action, Answer } from "./protocol";
import { json, serve } from "./server";

export interface BrowserReview {
  /** 0 picks a free port. */
  port: number;
  /** New changes join the review if they match these. */
  filters: readonly string[];
  unreadable: Listing["skipped"];
  onListening(address: string): void;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * With up to this many pictures, the first screen waits until they are grouped, for at most `HEAD_START` milliseconds.
 */
const FEW_PICTURES = 60;
const HEAD_START = 1000;

/** Returns the signal that ended the review, if one did. */
export async function reviewInBrowser(session: Session, options: BrowserReview): Promise<NodeJS.Signals | undefined> {
  const abort = new AbortController();
  let end: (signal?: NodeJS.Signals) => void = () => {};
  let onBug: (error: unknown) => void = () => {};
  const ended = new Promise<NodeJS.Signals | undefined>((resolve, reject) => {
    [end, onBug] = [resolve, reject];
  });
  const view = new LiveView(session, options.unreadable);
  const follower = new Follower(session, view, options.filters, abort.signal);
  const tools = new OutsideTools(session.inbox, ended);

  function act(request: Action): Answer | Promise<Answer> {
    if (request.action === "finish") {
      // Deferred, so that the answer is sent before the connections are closed.
      timers.setImmediate(() => end());
      return { message: closingSummary(session, PLAIN).join("\n"), isWarning: false };
    }
    if ("fingerprint" in request) {
      const found = view.find(request.fingerprint);
      return found ? tools.open(request.action, found.item.change) : warning("it is no longer in the review");
    }
    try {
      return request.action === "undo"
        ? undoFromPage(session, request.decision)
        : decideFromPage(session, view, request);
    } finally {
      view.update();
    }
  }

  const get = (path: string) => (path === "pulse" ? json(follower.pulse()) : view.get(path));
  const server = await serve(options.port, { get, act, onBug });
  for (const signal of SIGNALS) process.on(signal, end);
  try {
    if (follower.uncompared.length <= FEW_PICTURES) {
      await Promise.race([
        follower.comparePictures(),
        new Promise((resolve) => timers.setTimeout(resolve, HEAD_START)),
      ]);
    }
    options.onListening(server.address);
    return await ended;
  } finally {
    for (const signal of SIGNALS) process.off(signal, end);
    abort.abort();
    await Promise.all([server.close(), tools.closed()]);
  }
}
