// jest-image-snapshot and jest-file-snapshot under `tb`.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Canvas } from "../../project/canvas";
import { runnerProject } from "../project";

const dots = (count: number) => new Canvas(10, 10).paint(0, 0, count, 1, () => 0x000000ff).png();

const IMPORTS = {
  jest: `const { readFileSync } = require("fs");
const { configureToMatchImageSnapshot } = require("jest-image-snapshot");
const { toMatchFile } = require("jest-file-snapshot");`,
  vitest: `import { readFileSync } from "fs"; import { expect, test } from "vitest";
import { configureToMatchImageSnapshot } from "jest-image-snapshot";
import { toMatchFile } from "jest-file-snapshot";`,
};

const SUITE = `
const options = { failureThreshold: 2, customDiffDir: "node_modules/.diffs" };
const match = configureToMatchImageSnapshot(options);
expect.extend({ toMatchFile, toLookRight(name, more) { return match.call(this, readFileSync(name), more); } });
test("near", () => expect("1.png").toLookRight({ runInProcess: true }));
test("far", () => expect("5.png").toLookRight());
test("added", () => expect("5.png").toLookRight({ runInProcess: true }));
test("files", () => {
  expect("after\\r\\n").toMatchFile("expected/text.txt");
  expect(Buffer.from([0, 255])).toMatchFile("expected/data.bin");
  expect("other").not.toMatchFile("expected/text.txt");
});
`;

const picture = (name: string) => `__image_snapshots__/${name}-1-snap.png`;

for (const runner of ["jest", "vitest"] as const) {
  test(`${runner}: the add-ons' snapshots become patches, with the bytes of their own update`, async () => {
    await using project = await runnerProject(runner, { "a.test.js": IMPORTS[runner] + SUITE });
    project.link("jest-image-snapshot", "jest-file-snapshot");
    const names = ["a-test-js-near", "a-test-js-far", "a-test-js-gone", "b-test-js-other"];
    project.write(Object.fromEntries(names.map((name) => [picture(name), dots(0)])));
    project.write({ "1.png": dots(1), "5.png": dots(5), "expected/text.txt": "before\n" });
    project.mark();

    const { output } = await project.tbWith("test");
    assert.match(output, /Tests:? +4 passed/);
    assert.match(output, /Snapshots: 1 passed, 2 new, 2 changed/);
    assert.doesNotMatch(output, /failed/);
    assert.equal(project.changes(), "");

    assert.match((await project.tb("accept")).output, /Accepted 4 patches/);
    const contents = () => project.files().map((file) => [file, project.bytes(file)]);
    const accepted = contents();
    await project.tb("undo");
    const updated = await project.plain({}, "-u");
    assert.deepEqual(contents(), accepted, updated.output);

    const pruned = await project.tbWith("prune", "--delete");
    assert.deepEqual(
      names.filter((name) => !project.exists(picture(name))),
      ["a-test-js-gone"],
      pruned.output,
    );
  });
}

test("a difference of an add-on still fails under --check, and where it cannot be saved", async () => {
  const suite = `${IMPORTS.jest}
    expect.extend({ toMatchFile });
    test("inside", () => expect("a").toMatchFile("new.txt"));
    test("off limits", () => expect("a").toMatchFile("node_modules/new.txt"));`;
  await using project = await runnerProject("jest", { "a.test.js": suite });
  project.link("jest-image-snapshot", "jest-file-snapshot");
  assert.match((await project.tbWith("test", "--check")).output, /Tests: +2 failed, 2 total/);
  assert.match((await project.tbWith("test")).output, /Tests: +1 failed, 1 passed/);
  assert.deepEqual([project.changes(), project.exists("node_modules/new.txt")], ["", false]);
});
