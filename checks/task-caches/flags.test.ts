// The user's own flags and variables must not turn a cache back on.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { test } from "node:test";
import { Monorepo } from "./monorepo";

const TURBO = { tasks: { unit: {} } };
const BODY = "assertInlineSnapshot(value, `1`);";

/** A stand-in for Turborepo's remote cache on the loopback address, which notes each read and write. */
async function remoteCache() {
  const uses: string[] = [];
  const server = createServer((request, response) => {
    const isArtifact = /\/artifacts\/[0-9a-f]{16}/.test(request.url);
    if (isArtifact) uses.push(request.method);
    response.statusCode = isArtifact && request.method !== "PUT" ? 404 : 200;
    request.resume().on("end", () => response.end('{"status":"enabled"}'));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const api = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const env = { TURBO_API: api, TURBO_TEAM: "check", TURBO_TOKEN: "unused", NO_PROXY: "127.0.0.1" };
  return { uses, env, [Symbol.dispose]: () => server.close() };
}

const OVERRIDES: Array<[flags: string, env?: Record<string, string>, oldest?: boolean]> = [
  [""],
  ["", {}, true],
  ["--no-cache", {}, true],
  ["--force"],
  ["--no-cache"],
  ["--remote-only"],
  ["--remote-cache-read-only"],
  ["--cache=local:rw"],
  ["--cache-dir=.turbo/cache"],
  ["", { TURBO_FORCE: "true" }],
  ["", { TURBO_REMOTE_ONLY: "true" }],
  ["", { TURBO_CACHE: "local:rw,remote:rw", TURBO_CACHE_DIR: ".turbo/cache" }],
];

for (const [flags, env = {}, oldest = false] of OVERRIDES) {
  test(`${oldest ? "The oldest " : ""}Turborepo uses neither cache, with "${flags}" in the script and ${JSON.stringify(env)}`, async () => {
    using remote = await remoteCache();
    await using project = new Monorepo("turbo", TURBO, BODY, { scripts: { test: `turbo run unit ${flags}` }, oldest });
    project.env = remote.env;
    await project.runs("turbo run unit", 0);
    assert.ok(remote.uses.splice(0).includes("PUT"));
    const cached = () => project.files(project.path(".turbo/cache")).map((file) => [file, project.bytes(file)]);
    const before = cached();

    project.write({ "value.log": "2" });
    project.env = { ...remote.env, ...env };
    assert.match(await project.runs("tb test --check", 1), /Nothing was written/);
    assert.deepEqual([remote.uses, cached()], [[], before]);
  });
}

test("Nx skips its cache in spite of --skip-nx-cache=false", async () => {
  const config = { analytics: false, neverConnectToCloud: true, targetDefaults: { unit: { cache: true } } };
  await using project = new Monorepo("nx", config, "assertInlineSnapshot(value, `2`);");
  await project.runs("tb test --check -- nx run a:unit --skip-nx-cache=false", 1);
  await project.runs("nx run a:unit", 1);
});
