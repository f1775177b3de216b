import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import {
  assertFileSnapshot,
  assertInlineSnapshot,
  assertSnapshot,
  configure,
  inlineSnapshot,
  namedSnapshot,
  scrub,
  TestError,
  withSettings,
} from "test-better";
import { tempProject } from "../project/temp-project";

test("a call's options layer over withSettings, configure and package.json", async () => {
  const all = { ".a": "package", ".b": "package", ".c": "package", ".d": "package" };
  await using project = await tempProject({
    "package.json": JSON.stringify({
      "test-better": { snapshotDir: "snaps", format: "json", redact: all, scrub: ["ansi"] },
    }),
    "test/unit/a.js": `const { assertSnapshot, configure, withSettings } = require("test-better");
configure({ redact: { ".b, .c, .d": "configure" } });
withSettings({ redact: { ".**.c, .**.d": "scope" } }, () => {
  assertSnapshot({ a: 0, b: 0, c: 0, d: 0, e: "\\x1b[1mbold" }, "layers", { redact: { ".**.*.**.d, .**.d": "call" }, description: "all: four" });
});
assertSnapshot("still text", "text");`,
  });
  const { code, output } = await project.node("test/unit/a.js", { UPDATE_SNAPSHOTS: "1" });
  assert.equal(code, 0, output);
  const body = JSON.stringify({ a: "package", b: "configure", c: "scope", d: "call", e: "bold" }, null, 2);
  assert.equal(
    project.read("snaps/test/unit/a__layers.snap.txt"),
    `---\nsource: a.js\nname: layers\nformat: json\ndescription: "all: four"\n---\n${body}\n`,
  );
  assert.match(project.read("snaps/test/unit/a__text.snap.txt"), /format: text\n---\nstill text\n$/);
});

test("withSettings holds across awaits, nests, and does not leak to concurrent work", async () => {
  const shouting = withSettings({ scrub: [(text) => text.toUpperCase()] }, async () => {
    await setTimeout(10);
    assertInlineSnapshot("a", `A`);
    withSettings({ scrub: [scrub.replace("a", "b")] }, () => assertInlineSnapshot("a", `B`));
    return "result";
  });
  await setTimeout(5);
  assertInlineSnapshot("a", `a`);
  assert.equal(await shouting, "result");
});

test("configure replaces the settings that it names", () => {
  configure({ format: "debug", sortKeys: false });
  configure({ format: undefined });
  assertInlineSnapshot({ b: 1, a: 2 }, "b: 1\na: 2");
  configure({ sortKeys: undefined });
  assertInlineSnapshot({ b: 1, a: 2 }, "a: 2\nb: 1");
});

test("a wrong call gets one message that points at it", () => {
  const wrong = [
    () => assertSnapshot(1, undefined),
    () => assertSnapshot("user", { name: "Ada" }),
    () => assertSnapshot(1, "a", { fromat: "json" }),
    () => assertSnapshot(1, "a", { ".id": "[id]" }),
    () => assertSnapshot(1, "a", { format: "xml" }),
    () => assertSnapshot(1, "a", { maxSize: 5 }),
    () => assertSnapshot(1, "a", { redact: [".id"] }),
    () => assertSnapshot(1, "a", { redact: { ".a[": 1 } }),
    () => assertSnapshot(1, "a", { scrub: scrub.ansi() }),
    () => assertSnapshot(1, "a", { serializers: [{}] }),
    () => assertSnapshot(Promise.resolve(), "a"),
    () => assertInlineSnapshot(1, 1),
    () => assertInlineSnapshot(1, "1", {}),
    () => assertFileSnapshot("a", "../../../outside.txt"),
    () => assertFileSnapshot("a", "settings.test.ts"),
    () => assertFileSnapshot(Buffer.from("a"), "a.bin", { redact: { ".": 1 } }),
    () => namedSnapshot(""),
    () => inlineSnapshot({}),
    () => configure({ snapshotDri: "x" }),
    () => withSettings({ snapshotDir: "../x" }, () => assertSnapshot(1, "a")),
    () => withSettings({}),
  ];
  const summaries = wrong.map((call) => {
    try {
      call();
    } catch (error) {
      assert.ok(error instanceof TestError, String(error));
      assert.deepEqual([error.kind, error.location.file], ["usage", "test/snapshot/settings.test.ts"]);
      return error.summary;
    }
    return assert.fail(`${call} passed`);
  });
  assertSnapshot(summaries.join("\n"), "wrong-calls");
});

test("a wrong setting in package.json names the file, and nothing is written", async () => {
  await using project = await tempProject({
    "package.json": '{ "test-better": { "snapshotdir": "x" } }',
    "a.js": 'require("test-better").assertSnapshot(1, "a");',
  });
  const { output } = await project.node("a.js", { UPDATE_SNAPSHOTS: "1" });
  assert.match(
    output,
    /in "test-better" of package\.json: unknown setting "snapshotdir" \(did you mean snapshotDir\?\)/,
  );
  assert.deepEqual([project.changes(), project.exists(".pending")], ["", false]);
});
