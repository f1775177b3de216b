// Runs many test files in one process, since starting Node takes longer than any of them.
import { type Project, tempProject } from "../project/temp-project";

/** Gives each file `test`, `inline` and a transpiler for what Node cannot run, and prints what each one threw. */
const DRIVER = `const fs = require("node:fs");
const plain = require.extensions[".js"];
for (const ending of [".js", ".jsx", ".ts", ".tsx", ".mts", ".cts"]) {
  require.extensions[ending] = (module, file) => {
    if (file.includes("node_modules") || (ending === ".js" && !file.includes("jsx"))) return plain(module, file);
    const { code } = require("esbuild").transformSync(fs.readFileSync(file, "utf8"), {
      loader: ending.includes("js") ? "jsx" : ending === ".tsx" ? "tsx" : "ts",
      format: "cjs", target: "node20", sourcemap: "inline", sourcefile: file, jsxFactory: "h",
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    });
    module._compile(code, file);
  };
}
process.setSourceMapsEnabled(true);
Object.assign(globalThis, require("test-better"));
globalThis.h = (tag, props, ...children) => [tag, ...children].join(" ");
let errors;
globalThis.test = (title, body) => {
  try { body(); } catch (error) { errors.push(error.message); }
};
globalThis.describe = (title, body) => body();
(async () => {
  const results = {};
  for (const file of process.argv.slice(2)) {
    results[file] = errors = [];
    try { await (file.endsWith(".mjs") ? import("./" + file) : require("./" + file)); } catch (error) { errors.push(error.message); }
  }
  console.log(JSON.stringify(results));
})();
`;

export async function batchProject(files: Record<string, string | Uint8Array>) {
  const project = await tempProject({ ...files, "driver.cjs": DRIVER });
  project.link("esbuild");
  return project;
}

/** The messages of the failures in each file. */
export async function runBatch(project: Project, files: string[], mode: string): Promise<Record<string, string[]>> {
  const env = { UPDATE_SNAPSHOTS: mode };
  const { code, stdout, output } = await project.run(process.execPath, ["driver.cjs", ...files], { env });
  if (code !== 0) throw new Error(output);
  return JSON.parse(stdout);
}

/** What `tb accept --json` reports, with its exit code. */
export async function acceptAll(project: Project, ...words: string[]) {
  const { code, stdout, stderr } = await project.tb("accept", "--json", ...words);
  if (stdout === "") throw new Error(stderr);
  const outcomes: Array<{ source: string; line: number; new: string; result: string; reason?: string }> =
    JSON.parse(stdout);
  return { code, outcomes, stderr };
}

/** Short for the name in the files that tests write. */
export const spelled = (text: string) => text.replace(/\binline\b/g, "assertInlineSnapshot");
