import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fixture, tempDir } from "test-better";
import { handler } from "../src/handler";
import { type Note, Store } from "../src/store";

/** Each test gets its own copy of seed/. */
export const dir = tempDir({ from: "seed" });

/** The real handler on a free port, over that copy. */
export const api = fixture("api", async (cleanup, { dir }) => {
  const server = createServer(handler(new Store(dir.path))).listen(0, "127.0.0.1");
  await once(server, "listening");
  cleanup(server);
  const { port } = server.address() as AddressInfo;

  async function send(method: string, path: string, body?: string) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body });
    return { status: response.status, body: (await response.json()) as Partial<Note> & { error?: string } };
  }
  return { send, post: (text: string) => send("POST", "/notes", JSON.stringify({ text })) };
}, { uses: { dir } });
