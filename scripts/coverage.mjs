// `npm run coverage [-- word…]` runs tests as `npm test` does, and reports which lines of src/ they reached.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root, run } from "./setup.mjs";

const profiles = mkdtempSync(join(tmpdir(), "tb-coverage-"));
process.on("exit", () => rmSync(profiles, { recursive: true, force: true }));
const env = { ...process.env, NODE_V8_COVERAGE: profiles };
run(process.execPath, ["scripts/test.mjs", ...process.argv.slice(2)], { env });

const { CoverageReport } = await import("monocart-coverage-reports");
const report = new CoverageReport({
  outputDir: join(root, "coverage"),
  reports: ["console-summary", "v8"],
  sourceFilter: (file) => /^src\/.*\.ts$/.test(file),
});

/** The code of a script: a bundle, or a source file as tsx compiled it, whose text Node does not keep. */
function withSource(script, maps) {
  // Most tests run a copy of the build, in a temp project that is gone by now.
  const bundle = /(?:test-better|^)\/dist\/([\w-]+\.js)$/.exec(script.url.replace(pathToFileURL(root).href, "/"))?.[1];
  const file = bundle && join(root, "dist", bundle);
  if (file) return { ...script, url: pathToFileURL(file).href, source: readFileSync(file, "utf8") };
  const { data, lineLengths } = maps[script.url] ?? {};
  if (!data || !script.url.startsWith(pathToFileURL(join(root, "src")).href)) return [];
  return { ...script, sourceMap: data, source: lineLengths.map((length) => "*".repeat(length)).join("\n"), fake: true };
}

for (const name of readdirSync(profiles)) {
  const { result, "source-map-cache": maps = {} } = JSON.parse(readFileSync(join(profiles, name), "utf8"));
  const scripts = result.flatMap((script) => withSource(script, maps));
  if (scripts.length > 0) await report.add(scripts);
}
await report.generate();
console.log("Each file's lines are in coverage/index.html.");
