import fc from "fast-check";
import { assertInlineSnapshot, assertSnapshot, cases, check, globCases, isString, like, scrub, withFixtures } from "test-better";
import { forAll } from "test-better/property";
import { test } from "vitest";
import { LONGEST_TEXT } from "../src/handler";
import { api, dir } from "./service";

test("stores a note in a file", withFixtures({ api, dir }, async ({ api, dir }) => {
  const { body } = await api.post("Buy milk");
  const stored = JSON.parse(dir.read(`${body.id}.json`));
  // The id is checked by its matcher, and the time only hidden.
  assertInlineSnapshot(stored, { redact: { ".id": isString(), ".createdAt": "[time]" } }, `
    createdAt: "[time]"
    id: "[a string]"
    text: Buy milk
  `);
}));

test("says so when its folder is gone", withFixtures({ api, dir }, async ({ api, dir }) => {
  dir.remove();
  assertInlineSnapshot(await api.post("Buy milk"), { scrub: [scrub.paths(), scrub.uuids()] }, `
    body:
      error: "ENOENT: no such file or directory, open '[tmp]/[uuid].json'"
    status: 500
  `);
}));

cases(test, "answers", [
  ["GET", "/notes/welcome", 200],
  ["PUT", "/notes/welcome", 405],
  ["GET", "/notes/other", 404],
], withFixtures({ api }, async ({ api }, method, path, status) => {
  await check(api.send(method, path)).resolves(like({ status }));
}));

// To add a case, add a file to requests/ and accept its snapshot.
globCases(test, "requests/*.txt", withFixtures({ api }, async ({ api }, file) => {
  assertSnapshot(await api.send("POST", "/notes", file.text), file.name, { scrub: [scrub.uuids(), scrub.timestamps()] });
}));

test("gives back any text as it was sent", { timeout: 60_000 }, withFixtures({ api }, async ({ api }) => {
  const texts = fc.string({ unit: "binary", minLength: 1, maxLength: LONGEST_TEXT / 2 });
  await forAll(texts, async (text) => {
    const { body } = await api.post(text);
    check(await api.send("GET", `/notes/${body.id}`)).satisfies(like({ status: 200, body: { text } }));
  }, { runs: 25 });
}));
