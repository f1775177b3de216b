import type { IncomingMessage, RequestListener } from "node:http";
import { json } from "node:stream/consumers";
import type { Store } from "./store";

export const LONGEST_TEXT = 280;

type Reply = [status: number, body: object];

async function create(request: IncomingMessage, store: Store): Promise<Reply> {
  const body = await json(request).catch(() => undefined);
  if (body === undefined) return [400, { error: "the body is not JSON" }];
  const { text } = Object(body);
  if (typeof text !== "string" || text === "") return [422, { error: "a note needs a text" }];
  if (text.length > LONGEST_TEXT) return [422, { error: `a note has at most ${LONGEST_TEXT} characters` }];
  return [201, await store.add(text)];
}

async function route(request: IncomingMessage, store: Store): Promise<Reply> {
  const { method, url = "" } = request;
  if (method === "POST" && url === "/notes") return create(request, store);
  const note = url.startsWith("/notes/") ? await store.get(url.slice("/notes/".length)) : undefined;
  if (note === undefined) return [404, { error: `there is nothing at ${url}` }];
  if (method === "DELETE") await store.remove(note);
  else if (method !== "GET") return [405, { error: `${method} is not allowed` }];
  return [200, note];
}

export function handler(store: Store): RequestListener {
  return async (request, response) => {
    const [status, body] = await route(request, store).catch((error): Reply => [500, { error: error.message }]);
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  };
}
