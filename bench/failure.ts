// The worst case for a diff. The failure's time includes its message and its patch.
import { tempProject } from "../test/project/temp-project";
import { succeeded } from "./projects";
import { type Benchmark, inRounds } from "./results";

const SCRIPT = `const { assertSnapshot } = require("test-better");
const text = Array.from({ length: 30000 }, (_, n) => \`\${process.env.WORD} line \${n}\`).join("\\n");
let message = "";
const start = performance.now();
try {
  assertSnapshot(text, "lines");
} catch (error) {
  message = error.message;
}
console.log(JSON.stringify({ ms: performance.now() - start, message }));
`;

export const failure: Benchmark = async (rounds) => {
  await using project = await tempProject({ "lines.js": SCRIPT });
  succeeded(await project.node("lines.js", { WORD: "stored", UPDATE_SNAPSHOTS: "1" }));
  const { stored, other } = await inRounds(rounds, ["stored", "other"], async (word): Promise<number> => {
    const { ms, message } = JSON.parse(succeeded(await project.node("lines.js", { WORD: word })).stdout);
    if (message.includes("other line") !== (word === "other")) throw new Error(`wrong outcome: ${message}`);
    if (word === "other") succeeded(await project.tb("reject"));
    return ms;
  });
  return [
    {
      work: "A failure on 30,000 wholly different lines",
      unit: "ms",
      ours: other,
      peerName: "5 × passing + 100 ms",
      peer: stored.map((ms) => 5 * ms + 100),
      target: { atLeast: 1 },
    },
  ];
};
