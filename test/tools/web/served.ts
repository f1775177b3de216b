// A running `tb … --web`, and requests to it as its page makes them.
import assert from "node:assert/strict";
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { setTimeout } from "node:timers/promises";
import type { Action, Answer, Overview } from "../../../src/tools/web/protocol";
import { cleanEnv, type Project } from "../../project/temp-project";

const PATIENCE = 90_000;

/** Asks until `look` returns something. */
export async function eventually<T>(look: () => T | Promise<T>): Promise<NonNullable<Exclude<T, false>>> {
  for (const end = Date.now() + PATIENCE; Date.now() < end; await setTimeout(25)) {
    const found = await look();
    if (found) return found as NonNullable<Exclude<T, false>>;
  }
  assert.fail(`it never came true: ${look}`);
}

export class Served {
  stdout = "";
  stderr = "";
  address = "";
  /** Resolves to the command's exit code. */
  readonly ended: Promise<number | null>;

  constructor(readonly child: ChildProcessWithoutNullStreams) {
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        this[stream] += text;
      });
    }
    this.ended = once(child, "close").then(([code]) => code);
  }

  /** `path` follows the key, unless it starts with a slash. It is sent as it is, without resolving `..`. */
  async request(path: string, { method = "GET", headers = {} as Record<string, string>, body = "" } = {}) {
    const { hostname, port, pathname } = new URL(this.address);
    const options = { hostname, port, method, headers, agent: false, path: path[0] === "/" ? path : pathname + path };
    const [response] = (await once(request(options).end(body), "response")) as [IncomingMessage];
    const bytes = Buffer.concat(await response.toArray());
    return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
  }

  async get(path: string) {
    const { status, text } = await this.request(path);
    assert.equal(status, 200, text);
    return JSON.parse(text);
  }

  post(action: unknown, headers: Record<string, string> = { origin: new URL(this.address).origin }, path = "action") {
    const body = JSON.stringify(action);
    return this.request(path, { method: "POST", body, headers: { "content-type": "application/json", ...headers } });
  }

  async act(action: Action): Promise<Answer> {
    const { status, text } = await this.post(action);
    assert.equal(status, 200, text);
    return JSON.parse(text);
  }

  overview(): Promise<Overview> {
    return this.get("overview");
  }

  /** The fingerprint of the snapshot with this name. */
  async fingerprint(name: string) {
    const members = (await this.overview()).groups.flatMap((group) => group.members);
    return members.find((each) => each.name === `"${name}"`)?.fingerprint ?? assert.fail(`${name} is not listed`);
  }

  /** Polls as the page does, until the overview is as wanted. */
  follow(isWanted: (overview: Overview) => boolean) {
    return eventually(async () => {
      await this.get("pulse");
      const overview = await this.overview();
      return isWanted(overview) && overview;
    });
  }

  async [Symbol.asyncDispose]() {
    this.child.kill();
    await this.ended;
  }
}

/** Starts `tb`, and waits for the address. No browser opens, unless `env` names one. */
export async function served(project: Project, args = ["review", "--web", "--no-open"], env = {}) {
  const options = { cwd: project.root, env: cleanEnv({ BROWSER: "none", ...env }) };
  const server = new Served(spawn(process.execPath, [project.bin, ...args], options));
  server.address = await eventually(() => {
    assert.equal(server.child.exitCode, null, server.stdout + server.stderr);
    return /^http:\S+(?=\n)/m.exec(server.stdout)?.[0];
  });
  return server;
}

/** The names in each decision. */
export const namesIn = ({ groups }: Overview) =>
  groups.map(({ members }) => members.map(({ name }) => name.replaceAll('"', "")).join(" "));
