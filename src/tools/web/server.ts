// The HTTP server of a review. It never turns a request into a file name: it serves the page and what the review shows.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { errorCode, isForeseen, Refusal, reasonOf } from "../../base/refusal";
import { visible } from "../../failure/visible";
import { Buffer } from "../../host/builtins";
import { LOOPBACK, newKey, SAFE_HEADERS, whyRefused } from "./guards";
import type { Action, Answer, ResourcePath } from "./protocol";
import { shellOf } from "./shell";

export interface Resource {
  type: string;
  body: string | Buffer;
}

export interface Handlers {
  /** Returns undefined for a path that the review does not show. */
  get(path: ResourcePath): Resource | undefined;
  act(action: Action): Answer | Promise<Answer>;
  /** Called with any error other than a refusal or a system error. */
  onBug(error: unknown): void;
}

export interface Server {
  /** The page's URL, which includes the key. */
  address: string;
  close(): Promise<void>;
}

/** Enough for the fingerprints of 200,000 changes. */
const LONGEST_ACTION = 8_000_000;

function isAction(value: unknown): value is Action {
  const { action, fingerprint, fingerprints, decision } = Object(value);
  if (["accept", "reject", "skip"].includes(action)) {
    return Array.isArray(fingerprints) && fingerprints.length > 0 && fingerprints.every((it) => typeof it === "string");
  }
  if (action === "edit" || action === "compare") return typeof fingerprint === "string";
  return action === "finish" || (action === "undo" && Number.isInteger(decision));
}

async function readAction(request: IncomingMessage): Promise<Action | undefined> {
  const length = Number(request.headers["content-length"]);
  // Requiring JSON keeps out forms on other sites, which cannot send this content type.
  if (request.headers["content-type"] !== "application/json" || !(length <= LONGEST_ACTION)) return undefined;
  try {
    const value: unknown = JSON.parse(Buffer.concat(await request.toArray()).toString());
    return isAction(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export const json = (value: unknown): Resource => ({ type: "application/json", body: JSON.stringify(value) });
const text = (body: string): Resource => ({ type: "text/plain; charset=utf-8", body });

/** Port 0 picks a free port. */
export async function serve(wantedPort: number, handlers: Handlers): Promise<Server> {
  const key = newKey();
  const shell = shellOf("review", "Review", "This page needs JavaScript.");

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<[status: number, Resource]> {
    const refusal = whyRefused(request, request.socket.localPort ?? 0, key);
    if (refusal !== undefined) return [403, text(refusal)];
    const path = (request.url as string).slice(key.length + 2).replace(/\?.*/s, "");
    if (request.method === "POST" && path === "action") {
      const action = await readAction(request);
      return action ? [200, json(await handlers.act(action))] : [400, text("That is not an action of the review.")];
    }
    if (request.method !== "GET") return [405, text("The review does not take this method.")];
    if (path === "") {
      response.setHeader("content-security-policy", `${shell.policy}; frame-ancestors 'none'`);
      return [200, { type: "text/html; charset=utf-8", body: shell.html }];
    }
    const resource = handlers.get(path);
    return resource ? [200, resource] : [404, text("The review shows no such thing.")];
  }

  const server = process.getBuiltinModule("node:http").createServer(async (request, response) => {
    for (const [name, value] of Object.entries(SAFE_HEADERS)) response.setHeader(name, value);
    const [status, { type, body }] = await answer(request, response).catch((error): [number, Resource] => {
      if (!isForeseen(error)) handlers.onBug(error);
      return [500, text(visible(reasonOf(error)))];
    });
    response.writeHead(status, { "content-type": type }).end(body);
  });
  try {
    await process.getBuiltinModule("node:events").once(server.listen(wantedPort, LOOPBACK), "listening");
  } catch (error) {
    const reason = errorCode(error) === "EADDRINUSE" ? "another program is using it" : reasonOf(error);
    throw new Refusal(`cannot listen on port ${wantedPort}: ${reason}. Name another with --port, or leave it out`);
  }
  const { address, port } = server.address() as AddressInfo;
  return {
    address: `http://${address}:${port}/${key}/`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
