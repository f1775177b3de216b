// `npm run demo`: fail, pending, accept, pass, on a temp copy of an example.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { styleText } from "node:util";
import { root, setUp } from "./setup.mjs";

// The project's own tests run the demo while others read the build.
if (!process.argv.includes("--no-build")) setUp();
const folder = mkdtempSync(join(tmpdir(), "test-better-demo-"));
const color = process.stdout.isTTY && !process.env.NO_COLOR;
const env = { ...process.env, CI: "false", UPDATE_SNAPSHOTS: "", FORCE_COLOR: color ? "1" : "0" };
// The package is copied in, since not everyone may make links, and finds its dependencies here.
env.NODE_PATH = join(root, "node_modules");
for (const name of ["NO_COLOR", "NODE_TEST_CONTEXT", "TB_PENDING_DIR"]) delete env[name];

const heading = (text) => console.log(`\n${color ? styleText("bold", text) : text}\n`);
const read = (file) => readFileSync(join(folder, file), "utf8");

function step(command, args, expectedCode, shorten = (output) => output) {
  console.log(`$ ${command}`);
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, env, encoding: "utf8" });
  console.log(shorten(stdout + stderr).trimEnd());
  if (status !== expectedCode) throw new Error(`${command} ended with ${status}, not ${expectedCode}`);
}

const tb = (...words) => step(`npx tb ${words.join(" ")}`, [join(root, "bin", "tb.js"), ...words], 0);

/** Node's reporter lists each failure twice and ends with its counters. */
const firstPart = (output) => output.replace(/^\S*ℹ.*/ms, "").replace(/^(\x1b\[\d+m)* {6}(\x1b\[\d+m)*at .*\n/gm, "");
const test = (expectedCode) => step("npm test", ["--test", "--test-reporter=spec"], expectedCode, firstPart);

try {
  cpSync(join(root, "examples", "node-test"), folder, { recursive: true });
  for (const part of ["package.json", "dist"]) {
    cpSync(join(root, part), join(folder, "node_modules", "test-better", part), { recursive: true });
  }
  const before = read("cart.test.js");
  writeFileSync(join(folder, "cart.js"), read("cart.js").replace("juice: 420", "juice: 450"));

  heading("1. In a copy of examples/node-test, juice now costs 450 and not 420. The snapshots notice.");
  test(1);
  heading("2. Each difference waits as a patch. `npx tb review` would step through them.");
  tb("pending");
  heading("3. Accepting them writes the snapshot file and rewrites the literal in the source.");
  tb("accept");
  const old = before.split("\n");
  const lines = read("cart.test.js").trimEnd().split("\n");
  console.log(
    `\n$ cat cart.test.js\n${lines.map((line, n) => (line === old[n] ? line : `${line.padEnd(44)}◀ rewritten`)).join("\n")}`,
  );
  heading("4. The tests pass again.");
  test(0);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
