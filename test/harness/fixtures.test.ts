import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertInlineSnapshot, cases, fixture, globCases, scrub, tempDir, withFixtures } from "test-better";
import { NEEDS_LINKS } from "../project/needs";
import { report, scenarioProject } from "./run-scenarios";
import { failure, refuses, smallRunner, tick } from "./small-runner";

test("a broken fixture has kind setup, its own name and the error as its cause", async () => {
  const cause = new Error("refused");
  const db = fixture("db", () => Promise.reject(cause));
  const user = fixture("user", () => assert.fail("built"), { uses: { db } });
  await assert.rejects(withFixtures({ user }, () => {})(), (error: Error) => {
    assert.equal(error.cause, cause);
    return failure("setup", /^fixture "db" failed in set-up/)(error);
  });
});

test("a test's own error is thrown as it is, even undefined", async () => {
  for (const thrown of [new Error("mine"), undefined]) {
    const outcome = await withFixtures({}, () => Promise.reject(thrown))().then(
      () => "passed",
      (error) => error,
    );
    assert.equal(outcome, thrown);
  }
});

test("each test has its own value, which all its fixtures share", async () => {
  const list = fixture("list", () => []);
  const same = fixture("same", (_, { list }) => list, { uses: { list } });
  const seen = new Set();
  const body = withFixtures({ list, same }, (values) => seen.add(values.list).add(values.same));
  await Promise.all([body(), body()]);
  assert.equal(seen.size, 2);
});

let tries = 0;
const never = fixture("never", () => Promise.reject(new Error(`try ${++tries}`)), { scope: "file" });

test("a file's fixture that is broken fails each test, and is tried once", async () => {
  const body = withFixtures({ never }, () => {});
  await assert.rejects(body(), failure("setup", /try 1/));
  await assert.rejects(body(), failure("setup", /try 1/));
});

test("wrong uses of fixtures say what to write", async () => {
  function* yields() {
    yield 1;
  }
  refuses(() => fixture("a", yields), /give what follows the yield to cleanup/);
  await assert.rejects(withFixtures({}, yields)(), failure("usage", /a test cannot be a generator/));
  const db = fixture("db", () => 1);
  refuses(() => fixture(() => 1), /takes a name and a function/);
  refuses(() => fixture("a", () => 1, { scpoe: "file" }), /did you mean scope/);
  refuses(() => fixture("a", () => 1, { scope: "file", uses: { db } }), /cannot use "db"/);
  refuses(() => withFixtures(db, () => {}), /an object that names each fixture/);
  refuses(() => withFixtures({ dir: tempDir }, () => {}), /for "dir", which is no fixture/);
});

test("a temp folder is removed after its block, also with folders that were made read-only", () => {
  const [cwd, kept] = [process.cwd(), tempDir()];
  let root: string;
  {
    using dir = kept;
    root = dir.path;
    assertInlineSnapshot(dir.write("a/b.txt", "é"), { scrub: [scrub.paths()] }, `[tmp]/a/b.txt`);
    dir.write("Z", new Uint8Array([65]));
    assert.deepEqual([dir.files(), dir.read("a/b.txt"), dir.read("Z")], [["Z", "a/b.txt"], "é", "A"]);
    refuses(() => dir.write("../out", ""), /not a name inside/);
    refuses(() => dir.write(".", ""), /is a folder/);
    assert.equal(fs.statSync(dir.write("Z", new Uint16Array(2))).size, 4);
    refuses(() => dir.read("b.txt"), /no file "b.txt", only/);
    fs.chmodSync(dir.resolve("a"), 0o500);
  }
  assert.deepEqual([fs.existsSync(root), process.cwd()], [false, cwd]);
  refuses(() => kept.files(), /has been removed/);
});

test("nothing that is done in a copy reaches the original", NEEDS_LINKS, () => {
  using outside = tempDir();
  using original = tempDir();
  outside.write("kept.txt", "kept");
  fs.chmodSync(original.write("file.txt", "old"), 0o444);
  fs.symlinkSync(original.resolve("file.txt"), original.resolve("absolute"));
  fs.symlinkSync(outside.path, original.resolve("out"));
  fs.symlinkSync(original.path, outside.resolve("alias"));
  fs.symlinkSync(outside.resolve("alias/file.txt"), original.resolve("roundabout"));
  {
    using copy = tempDir({ from: original.path });
    fs.writeFileSync(join(copy.path, "absolute"), "new");
    assert.equal(copy.read("file.txt"), "new");
    fs.writeFileSync(join(copy.path, "roundabout"), "newer");
    refuses(() => copy.write("out/kept.txt", ""), /links out/);
  }
  assert.deepEqual([original.read("file.txt"), outside.read("kept.txt")], ["old", "kept"]);
});

test("a missing folder to copy fails the set-up", async () => {
  const body = withFixtures({ dir: tempDir({ from: "nowhere" }) }, () => {});
  await assert.rejects(body(), failure("setup", /no folder to copy at test\/harness\/nowhere/));
});

test("a table's function can take fixtures before its row, and the runner's context after it", async () => {
  const { it, tests } = smallRunner();
  const calls: unknown[] = [];
  const db = fixture("db", () => tick().then(() => "db"));
  cases(
    it,
    "t",
    [[1, 2]],
    withFixtures({ db }, ({ db }, a, b, { page }) => calls.push(db, a, b, page)),
  );
  // Jest and Mocha go by the arity, Playwright and Vitest by the source.
  assert.deepEqual([tests[0].body.length, String(tests[0].body)], [0, "async ({ page }) => {}"]);
  await tests[0].body({ page: "page" });
  assert.deepEqual(calls, ["db", 1, 2, "page"]);
});

test("a table that would test nothing is refused", () => {
  const { it } = smallRunner();
  refuses(() => cases(it, "t", [], () => {}), /has no rows/);
  refuses(() => cases(it, "t", new Set([1]), () => {}), /must be an array/);
  refuses(() => cases("t", [1], () => {}), /takes the runner's test/);
  refuses(() => globCases(it, "inputs/*.md", () => {}), /no file matches "inputs\/\*\.md".*test\/harness/);
});

for (const runner of ["node", "vitest", "jest", "mocha"] as const) {
  test(`under ${runner}, a test that timed out is cleaned up, and no server keeps the process alive`, async () => {
    await using project = await scenarioProject(runner, ["time-out"]);
    const tests = await report(project, runner, ["time-out"]);
    assert.equal(tests.find(({ name }) => name === "hangs")?.status, "failed");
    const shared = tests.find(({ name }) => name === "shares");
    if (runner === "vitest") assert.match(shared?.message ?? "", /call cleanUpFixtures\(afterAll\)/);
    else assert.equal(shared?.status, "passed");
    assert.equal(project.read("time-out.log"), runner === "vitest" ? "close test\n" : "close test\nclose file\n");
  });
}
