// Who may talk to the server. Every program on the machine can reach its port, and so can every site that is open in
// the user's browser.

import type { IncomingMessage } from "node:http";
import { Buffer } from "../../host/builtins";

export const LOOPBACK = "127.0.0.1";

export const newKey = (): string => process.getBuiltinModule("node:crypto").randomBytes(24).toString("hex");

function startsWithKey(url: string, key: string): boolean {
  const [wanted, given] = [Buffer.from(`/${key}/`), Buffer.from(url).subarray(0, key.length + 2)];
  return wanted.length === given.length && process.getBuiltinModule("node:crypto").timingSafeEqual(wanted, given);
}

/** Returns why the request is refused, or undefined if it comes from the review's own page. */
export function whyRefused(
  { headers, method, url = "" }: IncomingMessage,
  port: number,
  key: string,
): string | undefined {
  // A site can point its own name at this machine, and the browser then treats the server as part of that site.
  const hosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${port}`).host);
  if (!hosts.includes(headers.host ?? "")) return `This review answers only as ${hosts.join(" or ")}.`;
  // Browsers send the origin with every POST. For a GET they say only whether it comes from another site.
  const isOwnOrigin = headers.origin === undefined ? method === "GET" : headers.origin === `http://${headers.host}`;
  const isEmbedded = /-site$/.test(String(headers["sec-fetch-site"])) && headers["sec-fetch-dest"] !== "document";
  if (!isOwnOrigin || isEmbedded) return "This review answers only its own page.";
  return startsWithKey(url, key) ? undefined : "The key is missing or wrong. Open the whole address that tb printed.";
}

/** Sent with every answer. Whatever is opened directly, such as an SVG file, runs no script and loads nothing. */
export const SAFE_HEADERS = {
  "content-security-policy": "default-src 'none'; sandbox; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "cross-origin-opener-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};
