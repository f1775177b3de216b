import assert from "node:assert/strict";
import { test } from "node:test";
import { tempProject } from "../../project/temp-project";

const SCRIPT = `const fs = require("node:fs");
const { filesIn, withBody } = require("test-better");
const report = (error) => console.log(error.message.split("\\n")[0]);
fs.mkdirSync("out");
fs.writeFileSync("out/0.txt", Buffer.alloc(2 ** 24, "text\\n"));
for (let n = 1; n < 40; n++) fs.linkSync("out/0.txt", "out/" + n + ".txt");
try { filesIn("out"); } catch (error) { report(error); }
const json = Buffer.concat([Buffer.from("["), Buffer.alloc(72 * 2 ** 20, "{},"), Buffer.from("1]")]);
withBody(new Response(json, { headers: { "content-type": "application/json" } })).catch(report);
`;

test("a folder or a body that would not fit in memory is refused with the way out", async () => {
  await using project = await tempProject({ "a.js": SCRIPT });
  const { code, output } = await project.node("a.js", { NODE_OPTIONS: "--max-old-space-size=512" });
  assert.equal(code, 0, output);
  assert.match(output, /filesIn cannot read .* would not fit in memory\. Leave files out with \{ ignore/);
  assert.match(output, /withBody cannot read the body: its 72 MB would not fit in memory/);
});
