import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { loader } from "./fixture";
import { Installed } from "./installed";
import { SET_UPS } from "./set-ups";

const RETRYING = [
  { name: "Vitest, forks", flags: ["--retry=2"] },
  { name: "Vitest 5, forks", flags: ["--retry=2"] },
  { name: "Jest, CommonJS", flags: [], code: "jest.retryTimes(2);" },
  { name: "Mocha, CommonJS", flags: ["--retries=2"] },
  { name: "Playwright Test, CommonJS", flags: ["--retries=2"] },
  { name: "Bun, CommonJS", flags: ["--retry=2"] },
];

describe("with two retries a changed value fails every try, and a try that matches passes", { concurrency: 2 }, () => {
  for (const { name, flags, code = "" } of RETRYING) {
    test(name, async () => {
      const setUp = SET_UPS[name];
      const load = loader(setUp);
      // Playwright starts a process for each try, so they are counted in files.
      const source = `${setUp.test(load)}
${load("{ assertInlineSnapshot, assertSnapshot }", "test-better")}
${code}
const fs = process.getBuiltinModule("node:fs");
const note = (file, mark) => { fs.appendFileSync(file, mark); return fs.readFileSync(file, "utf8"); };

test("inline", () => { note("inline", "t"); assertInlineSnapshot(2, "1"); note("inline", "+"); });
test("named", () => { note("named", "t"); assertSnapshot(2, "one"); note("named", "+"); });
test("flaky", () => { assertInlineSnapshot(note("flaky", "t").length, "2"); note("flaky", "+"); });
`;
      await using project = new Installed(setUp, {
        [`src/main.test${setUp.ending}`]: source,
        [`src/second.test${setUp.ending}`]: `${setUp.test(load)}\ntest("other", () => {});\n`,
        "src/__snapshots__/main.test__one.snap.txt": `---\nsource: main.test${setUp.ending}\nname: one\nformat: yaml\n---\n1\n`,
      });
      const run = await project.runTests({}, ...flags);
      assert.notEqual(run.code, 0);
      assert.deepEqual(["inline", "named", "flaky"].map(project.text, project), ["ttt", "ttt", "tt+"], run.output);

      assert.equal((await project.pending()).length, name.startsWith("Playwright") ? 2 : 3);

      // The flaky test's first value must not replace the literal that its second try matched.
      await project.tb("accept");
      assert.equal(project.text(`src/main.test${setUp.ending}`), source.replace('(2, "1")', "(2, `2`)"));
      assert.match(project.text("src/__snapshots__/main.test__one.snap.txt"), /---\n2\n$/);
    });
  }
});
