// From starting `tb lsp` to having the diagnostics of 5,000 patches in 100 files.

import { tempProject } from "../test/project/temp-project";
import { Editor } from "../test/tools/lsp/editor";
import { CALLS, lines, RECORD, succeeded, timed } from "./projects";
import { type Benchmark, inRounds } from "./results";

const [FILES, CALLS_IN_FILE] = [100, 50];

/** Every other snapshot is a literal. */
function script(file: number): string {
  const calls = lines(CALLS_IN_FILE, (n) => {
    const value = `{ ...record(${CALLS_IN_FILE * file + n}), plan: process.env.PLAN }`;
    return n % 2 === 0 ? CALLS.ours.inline(value) : CALLS.ours.file(value, `"case-${n}"`);
  });
  return `const { assertInlineSnapshot, assertSnapshot } = require("test-better");\n${RECORD}\n${calls}\n`;
}

export const editor: Benchmark = async (rounds) => {
  await using project = await tempProject({
    "all.js": lines(FILES, (file) => `require("./part${file}.js");`),
    ...Object.fromEntries(Array.from({ length: FILES }, (_, file) => [`part${file}.js`, script(file)])),
  });
  succeeded(await project.node("all.js", { UPDATE_SNAPSHOTS: "pending", PLAN: "free" }));
  succeeded(await project.tb("accept"));
  succeeded(await project.node("all.js", { UPDATE_SNAPSHOTS: "pending", PLAN: "pro" }));

  const series = await inRounds(rounds, ["ours", "peer"], async (side) => {
    if (side === "peer") return timed(() => project.tb("pending", "--diff"));
    const start = performance.now();
    await using client = await new Editor(project).start();
    await client.open("part0.js");
    await client.until(() => client.diagnostics.size === FILES);
    const ms = performance.now() - start;
    const count = client.listed().filter((line) => line.includes("changed at .plan")).length;
    if (count !== FILES * CALLS_IN_FILE) throw new Error(`${count} diagnostics came, not 5,000`);
    return ms;
  });
  const work = "`tb lsp` from its start to the diagnostics of 5,000 patches";
  return [{ work, unit: "ms", ...series, peerName: "`tb pending --diff`", target: { atMost: 1.5 } }];
};
