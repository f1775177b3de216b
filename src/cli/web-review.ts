// The flags and the printing of a review in the browser, for `tb review` and `tb test --review`.

import { UsageError } from "../base/refusal";
import type { Listing } from "../inbox/inbox";
import type { Session } from "../tools/review/session";
import { openBrowser } from "../tools/web/programs";
import { reviewInBrowser } from "../tools/web/review-in-browser";
import type { Flag, Invocation } from "./command";
import { print, warn } from "./output";

export const WEB_FLAGS: Record<string, Flag> = {
  web: { help: "review in the browser, and print the page's address" },
  "no-open": { help: "with --web: do not start the browser" },
  port: { value: "n", help: "with --web: the port to listen on; a free one by default" },
};

export interface WebOptions {
  port: number;
  opens: boolean;
}

/** Returns undefined without --web. */
export function webOptionsOf({ flags }: Invocation): WebOptions | undefined {
  if (!flags.web) {
    const stray = Object.keys(WEB_FLAGS).find((name) => flags[name] !== undefined);
    if (stray !== undefined) throw new UsageError(`--${stray} works only with --web`);
    return undefined;
  }
  const port = String(flags.port ?? 0);
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65535) {
    throw new UsageError(`--port takes a number up to 65535, not "${port}"`);
  }
  return { port: Number(port), opens: !flags["no-open"] };
}

/** Serves the session until it is finished. Returns the signal that ended it, if one did. */
export function servePage(
  session: Session,
  { port, opens }: WebOptions,
  filters: readonly string[],
  unreadable: Listing["skipped"],
): Promise<NodeJS.Signals | undefined> {
  function onListening(address: string): void {
    print(address);
    warn("the review is at that address. Finish it in the page, or press Ctrl-C here.");
    if (opens)
      openBrowser(address, () => warn("could not start a browser. Open the address yourself, or set BROWSER."));
  }
  return reviewInBrowser(session, { port, filters, unreadable, onListening });
}
