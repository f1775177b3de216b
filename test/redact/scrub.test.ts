import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { redact, scrub } from "test-better";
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
