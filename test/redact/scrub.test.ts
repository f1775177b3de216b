import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { redact, scrub } from "test-better";
import { folderScrubber } from "../../src/redact/scrub-paths";
import { textOf } from "../value/text-of";

const scrubbed = (value: unknown, ...scrubbers: unknown[]) => textOf(value, { scrub: scrubbers });

test("uuids are scrubbed in strings and keys, and numbered in the order of the text", () => {
  const [a, b] = [randomUUID(), randomUUID()];
  assert.equal(scrubbed(`user_${a} ${b.toUpperCase()} f${a}`, scrub.uuids()), `user_[uuid] [uuid] f${a}`);
  for (const value of [
    { [a]: "x", [b]: "y", z: b },
    { [b]: "x", [a]: "y", z: a },
  ]) {
    assert.equal(scrubbed(value, scrub.uuids({ numbered: true })), '"[uuid-1]": x\n"[uuid-2]": y\nz: "[uuid-2]"');
  }
});

test("a numbered redaction and a numbered scrubber with one label share their numbers", () => {
  const [a, b] = [randomUUID(), randomUUID()];
  const options = { redact: { ".id": redact.numbered("uuid") }, scrub: [scrub.uuids({ numbered: true })] };
  assert.equal(textOf({ id: a, url: `/${b}/${a}` }, options), 'id: "[uuid-1]"\nurl: /[uuid-2]/[uuid-1]');
});

test("timestamps are scrubbed in strings and dates", () => {
  const now = new Date();
  for (const text of [
    now.toISOString(),
    now.toUTCString(),
    now.toString(),
    "2026-01-02 03:04:05,678",
    "2026-01-02T03:04+05:30",
  ]) {
    assert.equal(scrubbed(`at ${text}.`, scrub.timestamps()), "at [timestamp].");
  }
  assert.equal(scrubbed("born 1815-12-10", scrub.timestamps()), "born 1815-12-10");
  assert.equal(
    scrubbed([now, new Date(0), now], scrub.timestamps({ numbered: true })),
    '- !Date "[timestamp-1]"\n- !Date "[timestamp-2]"\n- !Date "[timestamp-1]"',
  );
  assert.equal(textOf([now], { format: "json", scrub: [scrub.timestamps()] }), '[\n  "[timestamp]"\n]');
});

test("paths become labels, and only whole folders do", () => {
  const text = `/project/src/a.ts:1 file:///project/b /project-two /other/project ${join(tmpdir(), "x")} ${join(homedir(), ".rc")} /srv/site/index`;
  assert.equal(
    scrubbed(text, scrub.paths({ "[site]": "/srv/site" })),
    "[root]/src/a.ts:1 file://[root]/b /project-two /other/project [tmp]/x [home]/.rc [site]/index",
  );
});

test("ansi removes colours, cursor moves and links", () => {
  assert.equal(
    scrubbed("\x1b[1;31mred\x1b[0m \x1b[2K\x1b]8;;https://a.example\x07link\x1b]8;;\x1b\\", scrub.ansi()),
    "red link",
  );
});

test("replace rewrites every occurrence, and scrubbers run in order", () => {
  assert.equal(scrubbed("a.a aba", scrub.replace("a.a", "$&")), "$& aba");
  assert.equal(scrubbed("1ms 22ms", scrub.replace(/\d+(ms)/, "N$1")), "Nms Nms");
  assert.equal(
    scrubbed("a", scrub.replace("a", "b"), scrub.replace("b", "c"), (text) => `${text}!`),
    "c!",
  );
});

test("scrubbers reach errors, URLs, Maps and Sets", () => {
  const value = [
    new Error("s3cret"),
    new URL("https://a.example/s3cret"),
    new Map([["s3cret", new Set(["s3cret"])]]),
    Object("s3cret"),
  ];
  assert.doesNotMatch(scrubbed(value, scrub.replace("s3cret", "x")), /s3cret/);
});

test("a wrong scrubber is an error", () => {
  assert.throws(() => scrubbed("a", () => undefined), /must return a string, not undefined/);
  assert.throws(() => scrub.uuids({ numberd: true } as never), /numbered: true/);
  assert.throws(() => scrub.replace("", "x"), /takes some text or a RegExp/);
});

test("ports of loopback addresses are scrubbed, and no others", () => {
  for (const host of [
    "http://localhost:",
    "api.localhost:",
    "127.0.0.1:",
    "at:127.1.2.3:",
    "0.0.0.0:",
    "[::1]:",
    "[::]:",
  ]) {
    assert.equal(scrubbed(`${host}54321/a:1.`, scrub.ports()), `${host}[port]/a:1.`);
  }
  for (const host of ["ECONNREFUSED ::1:", "in use :::", "::ffff:127.0.0.1:", "?to=http%3A%2F%2Flocalhost%3A"]) {
    assert.equal(scrubbed(`${host}80`, scrub.ports()), `${host}[port]`);
  }
  const others = "a.example:8080 10.0.0.0:80 mylocalhost:80 10.127.0.0.1:80 2001:db8::1:80 localhost:123456 a.js:1:2";
  assert.equal(scrubbed(others, scrub.ports()), others);
  assert.equal(
    scrubbed("localhost:7 127.0.0.1:9 [::1]:7", scrub.ports({ numbered: true })),
    "localhost:[port-1] 127.0.0.1:[port-2] [::1]:[port-1]",
  );
});

test("durations are scrubbed in any unit, and what only looks like one stays", () => {
  for (const time of ["12ms", "1.3 s", "0.25 ms", "250µs", "9us", "2m 5s", "1h2m3.5s", "1 second", "3 secs", "2 min"]) {
    assert.equal(scrubbed(`3 files (${time}).`, scrub.durations()), "3 files ([duration]).", time);
  }
  assert.equal(scrubbed("7,120ms db;dur=5.3", scrub.durations()), "7,[duration] db;dur=[duration]");
  const others = "k8s, the 1990s, %5s, 5m, 3 steps, 2 msgs, v1.2.3s, a1f3s, give 2 us";
  assert.equal(scrubbed(others, scrub.durations()), others);
});

test("as a replacement, a ready-made scrubber leaves a value of another kind to be seen", () => {
  const value = { a: randomUUID(), b: undefined, c: 7, d: "" };
  assert.equal(textOf(value, { redact: { ".*": scrub.uuids() } }), 'a: "[uuid]"\nb: !undefined\nc: 7\nd: ""');
});

test("paths on Windows give the text that Linux gives", () => {
  const { raw } = String;
  const scrubber = folderScrubber([
    ["[root]", raw`C:\app`],
    ["[tmp]", raw`C:\Users\Zoë B\Temp`],
    ["[share]", raw`\\host\share`],
  ]);
  for (const [text, expected] of [
    [raw`C:\Users\Zoë B\Temp\test-better-a1b2c3\a b\c.txt`, "[tmp]/a b/c.txt"],
    [raw`c:\app\x and C:\APP\it's (new)\y z.txt:1:2`, "[root]/x and [root]/it's (new)/y z.txt:1:2"],
    [raw`c:\users\ZOË b\temp`, "[tmp]"],
    [raw`C:\app\x does not match \d+`, raw`[root]/x does not match \d+`],
    [raw`'C:\app\x' has '\n'`, raw`'[root]/x' has '\n'`],
    [raw`\\?\C:\app\x c:/app/a b\c`, "[root]/x [root]/a b/c"],
    [JSON.stringify(`${raw`C:\app\a b\c`}\n"`), raw`"[root]/a b/c\n\""`],
    ["file:///c%3A/app/x file:///C:/Users/Zo%C3%AB%20B/Temp/y", "file://[root]/x file://[tmp]/y"],
    [raw`\\HOST\share\a b\c file://host/share/d`, "[share]/a b/c file://[share]/d"],
    [raw`C:\apple\x D:\app\x`, raw`C:\apple\x D:\app\x`],
  ]) {
    assert.equal(scrubber(text), expected);
  }
  assert.equal(folderScrubber([["[root]", "/app"]])(raw`/APP/x /app/a\b`), raw`/APP/x [root]/a\b`);
});
