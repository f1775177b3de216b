import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../../project/temp-project";
import { editorOn } from "./editor";

const TESTS = `describe("user", () => {
  test("signs up", () => {
    expect({ name: "Ada" }).toMatchInlineSnapshot();
    expect(1).toMatchSnapshot();
    expect(2).toMatchSnapshot();
  });
});
`;

const RUNNERS = {
  jest: { words: ["jest/bin/jest.js"], key: "user signs up" },
  vitest: { words: ["vitest/vitest.mjs", "run", "--globals"], key: "user > signs up" },
};

for (const [runner, { words, key }] of Object.entries(RUNNERS)) {
  test(`the own snapshots of ${runner} are shown at their calls, and accepted`, async () => {
    await using project = await tempProject({ "a.test.js": TESTS });
    project.link(runner);
    await project.tb("test", "--", process.execPath, project.path(`node_modules/${words[0]}`), ...words.slice(1));
    await using editor = await editorOn(project, "a.test.js");
    const entries = (line: number) =>
      [1, 2].map((n) => `a.test.js:${line + n - 1} snapshot "${key} ${n + 1}" is new (+ ${n})`);
    await editor.shows("a.test.js:3 inline snapshot is new", ...entries(4));

    assert.ok(await editor.click("a.test.js", "3: Accept snapshot"));
    await editor.type("a.test.js");
    await editor.shows(...entries(8));
    assert.ok(await editor.click("a.test.js", "9: Accept snapshot"));
    const stored = "__snapshots__/a.test.js.snap";
    assert.ok(project.read(stored).endsWith(`\n\nexports[\`${key} 3\`] = \`2\`;\n`));
    assert.deepEqual(await editor.definitions("a.test.js", "toMatchSnapshot"), [editor.uri(stored)]);
  });
}
