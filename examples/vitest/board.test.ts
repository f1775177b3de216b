import { assertInlineSnapshot, assertSnapshot, inlineSnapshot, redact } from "test-better";
import { test } from "vitest";
import { parseTask, plan, slug } from "./board";

test("reads a task", () => {
  assertInlineSnapshot(parseTask("Ship it #release #urgent"), `
    tags: !Set
      - release
      - urgent
    title: Ship it
  `);
});

// Each row holds its own snapshot, which `tb accept` fills in.
test.for([
  { title: "Ship it!", expected: inlineSnapshot(`ship-it`) },
  { title: "Move to Node 24", expected: inlineSnapshot(`move-to-node-24`) },
  { title: "???", expected: inlineSnapshot(`untitled`) },
])("makes a slug of $title", ({ title, expected }) => {
  expected.assert(slug(title));
});

test("plans a release", () => {
  // Equal ids get equal numbers, so the snapshot still shows which task waits for which.
  assertSnapshot(plan("Write the docs #docs", "Ship it #release"), "release", {
    redact: { "[].id, [].blockedBy": redact.numbered("task") },
  });
});
