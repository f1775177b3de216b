import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { loader } from "./fixture";
import { Installed } from "./installed";
import { SET_UPS } from "./set-ups";

const NAMES = [
  "node:test, CommonJS",
  "Vitest, threads, JavaScript",
  "Jest, CommonJS",
  "Mocha, CommonJS",
  "Mocha, ESM, parallel",
  "AVA, CommonJS",
  "Playwright Test, CommonJS",
  "Bun, CommonJS",
  "Deno, JavaScript, few permissions",
];

describe("two test files that give a shared suite's literal different values are a conflict", {
  concurrency: 2,
}, () => {
  for (const name of NAMES) {
    test(name, async () => {
      const setUp = SET_UPS[name];
      const load = loader(setUp);
      const contract = `${load("{ assertInlineSnapshot }", "test-better")}
const fs = process.getBuiltinModule("node:fs");
// Workers take turns: of two patches that are saved in the same instant, one just replaces the other.
const takeTurn = () => {
  try {
    fs.mkdirSync(".turn");
  } catch {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    takeTurn();
  }
};
${setUp.syntax === "import" ? "export const contract" : "exports.contract"} = (value) => {
  takeTurn();
  try {
    assertInlineSnapshot(value);
  } finally {
    fs.rmdirSync(".turn");
  }
};
`;
      const head = `${setUp.test(load)}\n${load("{ contract }", "./contract.js")}\n`;
      await using project = new Installed(setUp, {
        "src/contract.js": contract,
        "src/main.test.js": `${head}test("t", () => { contract(1); });\n`,
        "src/second.test.js": `${head}test("t", () => { contract(2); });\n`,
      });
      const flags = name.startsWith("Playwright") ? ["--workers=2"] : [];
      const { code, output } = await project.runTests({ UPDATE_SNAPSHOTS: "pending" }, ...flags);
      assert.notEqual(code, 0, output);
      assert.equal((await project.tb("accept")).code, 1);
      assert.equal(project.text("src/contract.js"), contract);
    });
  }
});
