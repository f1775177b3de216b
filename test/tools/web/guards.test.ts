// What keeps the review's server safe on a developer's machine. Every request goes to the server that the test started.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { after, before, test } from "node:test";
import { JSDOM } from "jsdom";
import { NEEDS_POSIX } from "../../project/needs";
import type { Project } from "../../project/temp-project";
import { changedProject, stateOf } from "../review/recorded";
import { type Served, served } from "./served";

const MARKUP = "</script></pre></title><script>top.ran = 1</script><img src=x onerror='top.ran = 1'><!--";

let project: Project;
let server: Served;
let accept: object;
let untouched: object;

before(async () => {
  project = await changedProject(
    'assertSnapshot(next ? "pro" : "free", "plan");',
    `if (next) assertSnapshot(${JSON.stringify(MARKUP)}, ${JSON.stringify(MARKUP)}, { description: ${JSON.stringify(MARKUP)} });`,
    'assertFileSnapshot(`<svg xmlns="http://www.w3.org/2000/svg"><script>top.ran = ${next}</script></svg>`, "icon.svg");',
    'assertFileSnapshot(`<script>top.ran = ${next}</script>`, "page.html");',
  );
  server = await served(project);
  accept = { action: "accept", fingerprints: [await server.fingerprint("plan")] };
  untouched = stateOf(project);
});

after(async () => {
  await server?.[Symbol.asyncDispose]();
  await project?.[Symbol.asyncDispose]();
});

async function assertRefused(status: number, answers: Array<ReturnType<Served["request"]>>) {
  for (const [index, answer] of (await Promise.all(answers)).entries()) {
    assert.equal(answer.status, status, `request ${index}: ${answer.text.slice(0, 200)}`);
    assert.doesNotMatch(answer.text, /plan|[0-9a-f]{32}/);
  }
  assert.deepEqual(stateOf(project), untouched);
}

test("it listens on loopback, and each run has another long key", async () => {
  // The printed address is the one that the socket reports.
  assert.match(server.stdout, /^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{48}\/\n$/);
  await using second = await served(project);
  const [key, otherKey] = [server, second].map(({ address }) => new URL(address).pathname);
  assert.notEqual(key, otherKey);
  await assertRefused(403, [server.request(`${otherKey}overview`)]);
});

test("nothing is served or decided without the whole key", async () => {
  const key = new URL(server.address).pathname.slice(1, -1);
  const wrong = ["/", "//", `/${key.slice(0, -1)}/`, `/${key.slice(0, -1)}x/`, `/${key}x/`, `/x/${key}/`];
  await assertRefused(
    403,
    wrong.flatMap((start) => [
      server.request(start),
      server.request(`${start}overview`),
      server.post(accept, undefined, `${start}action`),
    ]),
  );
});

test("another host name is refused, even with the key", async () => {
  const { port } = new URL(server.address);
  const hosts = [`site.invalid:${port}`, `localhost.site.invalid:${port}`, "127.0.0.1", `127.0.0.1:${port}0`];
  await assertRefused(
    403,
    hosts.flatMap((host) => [
      server.request("overview", { headers: { host } }),
      server.post(accept, { host, origin: `http://${host}` }),
    ]),
  );
  assert.equal((await server.request("overview", { headers: { host: `localhost:${port}` } })).status, 200);
});

test("another origin is refused, even with the key", async () => {
  const origins = ["http://site.invalid", "null", "http://127.0.0.1", `${new URL(server.address).origin}0`];
  await assertRefused(403, [
    server.post(accept, {}),
    ...origins.flatMap((origin) => [
      server.request("overview", { headers: { origin } }),
      server.request("action", { method: "OPTIONS", headers: { origin } }),
      server.post(accept, { origin }),
    ]),
    ...["cross-site", "same-site"].flatMap((site) =>
      ["script", "image", "iframe"].map((use) =>
        server.request("", { headers: { "sec-fetch-site": site, "sec-fetch-dest": use } }),
      ),
    ),
  ]);
  const link = await server.request("", { headers: { "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" } });
  assert.equal(link.status, 200);
  assert.match(link.headers["content-security-policy"] as string, /frame-ancestors 'none'/);
  assert.equal(link.headers["referrer-policy"], "same-origin");
});

test("it serves only what the review shows", async () => {
  const [plan, page] = [await server.fingerprint("plan"), await server.fingerprint("page.html")];
  const paths = ["a.js", "package.json", "../a.js", "%2e%2e/a.js", ".pending", "page.js", "picture/../a.js", "action"];
  const others = [`change/${"0".repeat(32)}`, "change/constructor", `picture/${plan}/new`, `picture/${page}/new`];
  await assertRefused(
    404,
    [...paths, ...others].map((path) => server.request(path)),
  );

  await using filtered = await served(project, ["review", "--web", "--no-open", "icon.svg"]);
  await filtered.get("pulse");
  assert.equal((await filtered.request(`change/${plan}`)).status, 404);
  assert.equal(JSON.parse((await filtered.post(accept)).text).isWarning, true);
  assert.deepEqual(stateOf(project), untouched);
});

test("a request that is no action changes nothing, and the server goes on", async () => {
  const { origin } = new URL(server.address);
  const actions = [null, [], { action: "accept" }, { action: "accept", fingerprints: [1] }, { action: "undo" }];
  await assertRefused(400, [
    ...actions.map((action) => server.post(action)),
    server.post(accept, { origin, "content-type": "text/plain" }),
    server.request("action", { method: "POST", body: "{", headers: { origin, "content-type": "application/json" } }),
    server.post({}, { origin, "content-length": "9000000" }),
  ]);
  await assertRefused(405, [server.request("overview", { method: "DELETE", headers: { origin } })]);
  assert.equal((await server.overview()).groups.flatMap(({ members }) => members).length, 4);
});

/** The scripts that a browser would run, and the policy's hash of each. */
function scriptsOf(html: string) {
  const { document } = new JSDOM(html).window;
  assert.equal(document.querySelectorAll("img, svg").length, 0);
  return [...document.querySelectorAll('script:not([type="text/plain"])')].map(
    ({ textContent }) => `script-src 'sha256-${createHash("sha256").update(textContent).digest("base64")}';`,
  );
}

test("only the page's own script can run, and an SVG file that is opened by itself is sandboxed", async () => {
  const page = await server.request("");
  const [own, ...others] = scriptsOf(page.text);
  assert.deepEqual(others, []);
  assert.ok((page.headers["content-security-policy"] as string).startsWith(`default-src 'none'; ${own}`));

  const { pictures } = await server.get(`change/${await server.fingerprint("icon.svg")}`);
  const [svg, overview] = [await server.request(pictures.after.path), await server.request("overview")];
  assert.deepEqual(
    [svg, overview].map(({ headers }) => headers["content-type"]),
    ["image/svg+xml", "application/json"],
  );
  for (const { headers } of [svg, overview]) {
    assert.match(headers["content-security-policy"] as string, /^default-src 'none'; sandbox;/);
    assert.equal(headers["x-content-type-options"], "nosniff");
  }
});

test("in a report too, values and names stay text; it holds Preact's licence and no source", async () => {
  await project.tb("report", "--out", "node_modules/report.html");
  const html = project.read("node_modules/report.html");
  const [own, ...others] = scriptsOf(html);
  assert.deepEqual(others, []);
  assert.ok(html.includes(`content="default-src 'none'; ${own} img-src data:;`));
  const { document } = new JSDOM(html).window;
  assert.ok(document.querySelector("pre").textContent.includes(MARKUP));
  assert.ok(document.getElementById("overview").textContent.includes(MARKUP.replaceAll("<", "\\u003c")));
  assert.match(html, /includes Preact.*Copyright.*Permission is hereby granted/s);
  assert.doesNotMatch(html, /process\.env\.NEXT/);
});

for (const [signal, code] of [
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const) {
  test(`it ends with the command at ${signal}, even with a connection open`, NEEDS_POSIX, async () => {
    await using other = await served(project);
    const socket = connect(Number(new URL(other.address).port), "127.0.0.1").on("error", () => {});
    await once(socket, "connect");
    socket.write("GET / HTTP/1.1\r\n");
    const closed = new Promise((resolve) => socket.resume().on("close", resolve));
    other.child.kill(signal);
    assert.equal(await other.ended, code);
    await closed;
    assert.match(other.stdout, /Nothing was changed\.\n4 patches still pending/);
  });
}
