import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";

const source = (value) =>
  `test("t", () => {\n  expect(${value}).toMatchSnapshot();\n  expect(${value}).toMatchInlineSnapshot();\n});\n`;
const FILES = { "a.test.js": source(1), "b.test.js": source(2) };

test("the patches of Jest's shards are copied together, reported, and accepted in another checkout", async () => {
  await using home = await tempProject(FILES);
  for (const shard of ["1/2", "2/2"]) {
    await using machine = await tempProject(FILES);
    machine.link("jest");
    await machine.tb("test", "--", process.execPath, "node_modules/jest/bin/jest.js", "--ci", `--shard=${shard}`);
    assert.equal((await machine.pending()).length, 2);
    cpSync(machine.path(".pending"), home.path(".pending"), { recursive: true });
  }
  home.write(FILES);
  assert.match((await home.tb("report")).stdout, /^Wrote 4 patches/);
  assert.match((await home.tb("accept")).stdout, /Accepted 4 patches\./);
  const { code, output } = await home.runner("jest", ["--ci"]);
  assert.equal(code, 0, output);
  assert.match(output, /Snapshots: +4 passed/);
});
