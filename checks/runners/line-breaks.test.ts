import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { markedSource } from "../../test/project/marked-source";
import { loader } from "./fixture";
import { Installed } from "./installed";
import { SET_UPS } from "./set-ups";

const BREAKS = { "U+2028": "\u2028", "U+2029": "\u2029", "a lone carriage return": "\r" };

describe("below a line break that not every compiler counts, no value lands in its neighbour", {
  concurrency: 2,
}, () => {
  for (const name of ["Jest, swc", "Vitest, threads, JavaScript", "Deno, TypeScript"]) {
    test(name, async () => {
      const setUp = SET_UPS[name];
      const load = loader(setUp);
      const files = Object.values(BREAKS).map((character, index) => ({
        name: `${index}.test${setUp.ending}`,
        ...markedSource(`${load("{ assertInlineSnapshot }", "test-better")}
${setUp.test(load)}
test("above", () => { assertInlineSnapshot(1«, ´1´»); });
/* ${character} */
test("next", () => { assertInlineSnapshot(2); });
test("last", () => { assertInlineSnapshot(3); });
`),
      }));
      await using project = new Installed(setUp, Object.fromEntries(files.map((file) => [file.name, file.before])));
      const { output } = await project.runTests({ UPDATE_SNAPSHOTS: "pending" });
      for (const character of Object.keys(BREAKS)) assert.ok(output.includes(`line 4 ends in ${character}`), output);
      await project.tb("accept");
      for (const file of files) assert.equal(project.text(file.name), file.after);
    });
  }
});
