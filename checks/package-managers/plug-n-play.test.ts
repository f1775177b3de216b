// Under Yarn's Plug'n'Play there is no node_modules: packages lie in zip files, and see only what they declare.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";
import { devDependencies } from "../../package.json";
import { packed } from "../../test/project/packed";
import { manifest, Shell } from "./main-job";

const RUNNERS = {
  jest: {
    file: "a.test.js",
    script: "jest",
    head: `const { readFileSync } = require("node:fs");
const { assertFileSnapshot, assertInlineSnapshot } = require("test-better");
const { samePixels } = require("test-better/image");`,
  },
  vitest: {
    file: "a.test.ts",
    script: "vitest run",
    head: `import { readFileSync } from "node:fs";
import { assertFileSnapshot, assertInlineSnapshot } from "test-better";
import { samePixels } from "test-better/image";
import { expect, test } from "vitest";`,
  },
};

const BODY = `
test("the runner's own", () => {
  expect("inline").toMatchInlineSnapshot();
  expect("in a file").toMatchSnapshot();
});
test("the library's", () => {
  assertInlineSnapshot({ sum: 3 });
  assertFileSnapshot(readFileSync("drawn.png"), "expected.png", { compare: samePixels() });
});
`;

function picture(shade: number, deflateLevel: number) {
  const png = new PNG({ width: 4, height: 4 });
  png.data.fill(255).fill(shade, 0, 3);
  return PNG.sync.write(png, { deflateLevel });
}

for (const [name, { file, script, head }] of Object.entries(RUNNERS)) {
  test(`${name}: tb test records the runner's snapshots and the library's, and compares pixels`, async () => {
    const packages = { [name]: devDependencies[name], "test-better": `file:${packed()}` };
    await using project = new Shell(__dirname, {
      "package.json": manifest({ scripts: { test: script }, devDependencies: packages }),
      [file]: head + BODY,
    });
    project.write({ "drawn.png": picture(0, 0), "expected.png": picture(0, 9) });
    assert.notDeepEqual(project.bytes("drawn.png"), project.bytes("expected.png"));
    await project.exits(0, "yarn install");
    assert.ok(project.exists(".pnp.cjs"));

    assert.match(await project.exits(1, "yarn tb test"), /1 passed, 3 new, 0 changed/);
    assert.equal(project.read(file), head + BODY);
    await project.exits(0, "yarn tb accept");
    assert.match(project.read(file), /toMatchInlineSnapshot\(`"inline"`\).*\{ sum: 3 \}, `sum: 3`\)/s);
    assert.match(project.read(`__snapshots__/${file}.snap`), /"in a file"/);
    await project.exits(0, "yarn test", { CI: "true" });

    project.write({ "drawn.png": picture(99, 0) });
    assert.match(await project.exits(1, "yarn test"), /1 pixel differs in 4×4/);
  });
}
