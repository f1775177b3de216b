import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { textOf } from "../../test/value/text-of";
import { TABLE, TOKEN } from "./table";

const run = (...args) =>
  JSON.parse(execFileSync(process.execPath, ["--import", "tsx", join(__dirname, "print.ts"), ...args]).toString());
const [first, second] = [run(), run("backwards")];

for (const [name, { shows, lines = 12, note, hides = false }] of Object.entries(TABLE)) {
  test(name, () => {
    const { one, two, notes, error } = first[name];
    assert.ifError(error);
    assert.match(one, shows);
    assert.equal(one === two, hides, `two values that differ:\n${one}\n\n${two}`);
    assert.deepEqual(second[name], first[name], "the same value in another run");
    assert.ok(one.split("\n").length <= lines, `more than ${lines} lines:\n${one}`);
    assert.ok(!one.includes(TOKEN), `the token shows:\n${one}`);
    assert.match(notes.join("\n"), note ?? /^$/);
  });
}

test("jest-snapshot-serializer-ansi gives one text with colour and without", () => {
  const options = { serializers: [require("jest-snapshot-serializer-ansi")] };
  for (const word of ["\x1b[32mready\x1b[39m", "ready"]) {
    assert.equal(textOf(word, options), "ready");
    assert.equal(textOf({ word }, options), "word: ready");
  }
});
