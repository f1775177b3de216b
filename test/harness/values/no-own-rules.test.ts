import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../../project/temp-project";

const TESTS = `import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { assertSnapshot, filesIn, scrub, tempDir, withBody } from "test-better";

const { WORD } = process.env;
const options = { scrub: [scrub.ansi(), scrub.paths(), scrub.uuids(), scrub.timestamps(), scrub.ports(), scrub.durations()] };

const server = createServer((request, response) => {
  response.setHeader("content-type", "application/json");
  response.setHeader("server-timing", "db;dur=" + Math.random());
  const self = "http://" + request.headers.host + "/users/" + randomUUID();
  response.end(JSON.stringify({ self, word: WORD, at: new Date(), took: process.env.TOOK }));
}).listen(0, "127.0.0.1");
await once(server, "listening");
const api = await withBody(await fetch("http://127.0.0.1:" + server.address().port + "/users"));
server.close().closeAllConnections();

const dir = tempDir();
const { status, stdout, stderr } = spawnSync(process.execPath, ["generate.cjs", dir.path], { encoding: "utf8" });
assertSnapshot(api, "api", options);
assertSnapshot({ status, stdout, stderr }, "command", options);
assertSnapshot(filesIn(dir), "generator", options);
`;

const GENERATOR = `const { WORD, TOOK } = process.env;
const file = require("node:path").join(process.argv[2], "client.js");
require("node:fs").writeFileSync(file, "// From " + __filename + " at " + new Date().toISOString() + "\\n" + WORD + "();\\n");
console.log("\\x1b[32m" + WORD + "\\x1b[0m " + file + " in " + TOOK);
`;

test("an HTTP API, a command and a code generator need only the ready-made scrubbers", async () => {
  await using project = await tempProject({ "a.mjs": TESTS, "generate.cjs": GENERATOR });
  await project.node("a.mjs", { WORD: "made", TOOK: "998ms", UPDATE_SNAPSHOTS: "1" });
  const again = await project.node("a.mjs", { WORD: "made", TOOK: "1.25 s", CI: "true" });
  assert.equal(again.code, 0, again.output);
  await project.node("a.mjs", { WORD: "lost", TOOK: "3ms", UPDATE_SNAPSHOTS: "pending" });
  assert.deepEqual((await project.pending()).map(({ name }) => name).sort(), ["api", "command", "generator"]);
});

const EXCHANGE = `import { once } from "node:events";
import { createServer } from "node:http";
import { assertInlineSnapshot, withBody } from "test-better";
const server = createServer((request, response) => {
  response.shouldKeepAlive = process.env.KEEP === "yes";
  response.setHeader("last-modified", new Date(0).toUTCString());
  response.write("hello");
  response.end();
}).listen(0, "127.0.0.1");
await once(server, "listening");
const response = await withBody(await fetch("http://127.0.0.1:" + server.address().port + "/a"));
server.close().closeAllConnections();
assertInlineSnapshot(response, { scrub: ["http"] }, \`
  !Response
  body: hello
  headers: !Headers
    date: "[date]"
    last-modified: Thu, 01 Jan 1970 00:00:00 GMT
  status: 200
  statusText: OK
  url: http://127.0.0.1:[port]/a
\`);
`;

test("the scrubber http alone makes a whole response steady, and hides nothing else", async () => {
  await using project = await tempProject({ "a.mjs": EXCHANGE });
  for (const KEEP of ["yes", "no"]) {
    const { code, output } = await project.node("a.mjs", { KEEP, CI: "true" });
    assert.equal(code, 0, output);
  }
});
