// A small suite that uses every kind of Jest's and Vitest's own snapshots, and the steps that a user takes with it.
import assert from "node:assert/strict";
import type { RunnerProject } from "./project";

export type Runner = "jest" | "vitest";

/** The first lines of the `.snap` files of Jest 30 and of Vitest. */
export const HEADERS = {
  jest: "// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing",
  vitest: "// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html",
};

/** `value.js` is the code under test. */
export const valueFile = (word: string) => `globalThis.word = ${JSON.stringify(word)};\n`;

export const imports = (runner: Runner) =>
  runner === "jest"
    ? 'require("./value.js");\n'
    : 'import { describe, expect, test, vi } from "vitest";\nimport "./value.js";\n';

const ENTRIES = `
expect.addSnapshotSerializer({ test: (value) => value?.isTag === true, serialize: ({ name }) => \`  <\${name}>\` });
describe("shop", () => {
  test("cart 10", () => {
    expect({ word }).toMatchSnapshot();
    expect(word).toMatchSnapshot();
    expect("same").toMatchSnapshot();
  });
  test("cart 9", () => {
    expect([word]).toMatchSnapshot("a hint");
    expect({ word, id: Math.random() }).toMatchSnapshot({ id: expect.any(Number) });
  });
  test("a \`title\` with \\\\ and \${marks}", () => {
    expect(\`\${word} \\\` \\\\ \\\${x} é\\r\\nnext\\n\\n\`).toMatchSnapshot();
    expect({ isTag: true, name: word }).toMatchSnapshot();
  });
  test.each([1, 2])("row %i", (row) => expect(word + row).toMatchSnapshot());
  test("throws", async () => {
    expect(() => { throw new Error(word); }).toThrowErrorMatchingSnapshot();
    await expect(Promise.resolve(word)).resolves.toMatchSnapshot();
  });
});
`;

const LITERALS = `
test("literals", async () => {
  expect(word).toMatchInlineSnapshot();
  expect({ word, text: "\` \\\\ \${x}" }).toMatchInlineSnapshot();
  expect({ word, id: Math.random() }).toMatchInlineSnapshot({ id: expect.any(Number) });
  expect(() => { throw new Error(word); }).toThrowErrorMatchingInlineSnapshot();
  await expect(Promise.resolve([word])).resolves.toMatchInlineSnapshot();
  await expect(Promise.reject(new Error(word)))
    .rejects.toThrowErrorMatchingInlineSnapshot();
  expect(word.length > 0).toMatchInlineSnapshot(); expect(word + word).toMatchInlineSnapshot();
});
for (const row of [1, 2]) {
  test(\`rows that agree \${row}\`, () => {
    expect(word).toMatchInlineSnapshot();
  });
}
`;

/** How many snapshots the suite has, and how many of them hold the word. */
export const ALL = 20;
export const WITH_WORD = 18;

export const suiteFiles = (runner: Runner) => ({
  "value.js": valueFile("old"),
  "entries.test.js": imports(runner) + ENTRIES,
  "literals.test.js": imports(runner) + LITERALS,
});

export const SNAP = "__snapshots__/entries.test.js.snap";

/** Takes the suite through new and changed snapshots, and compares the result with what `-u` writes. */
export async function reviewSuite(project: RunnerProject) {
  for (const [word, counts] of [
    ["old", `0 passed, ${ALL} new, 0 changed`],
    ["new", `${ALL - WITH_WORD} passed, 0 new, ${WITH_WORD} changed`],
  ]) {
    project.write({ "value.js": valueFile(word) });
    project.mark();
    const run = await project.tbWith("test");
    assert.ok(run.output.includes(`Snapshots: ${counts}\n`), run.output);
    assert.doesNotMatch(run.output, /failed|no patch/);
    assert.equal(run.code, 1);
    assert.equal(project.changes(), "");
    const accepted = await project.tb("accept");
    assert.equal(accepted.code, 0, accepted.output);
  }
  const [snap, literals] = [project.read(SNAP), project.read("literals.test.js")];
  const green = await project.plain({ CI: "true" });
  assert.equal(green.code, 0, green.output);

  await project.tb("undo");
  assert.equal(project.changes(), "");
  // Jest cannot update a literal that the rows of a table share, and prints the others in its own way.
  const isJest = project.runnerName === "jest";
  const updated = await project.plain({}, ...(isJest ? ["entries"] : []), "-u");
  assert.equal(updated.code, 0, updated.output);
  assert.equal(snap, project.read(SNAP));
  if (!isJest) assert.equal(literals, project.read("literals.test.js"));
}
