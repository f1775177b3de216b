// `npm test [-- word…]` runs the test files whose path holds one of the words, or all of them.
import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, sep } from "node:path";
import { root, run, setUp } from "./setup.mjs";

const words = process.argv.slice(2);
const files = readdirSync(join(root, "test"), { recursive: true })
  .map((file) => join("test", file))
  .filter(
    (file) =>
      file.endsWith(".test.ts") &&
      (words.length === 0 || words.some((word) => file.replaceAll(sep, "/").includes(word))),
  )
  .sort();
if (files.length === 0) throw new Error(`no test file matches ${words.join(", ")}`);
// The declarations take most of the build's time, and only the tests that run TypeScript read them.
setUp({ types: files.some((file) => /"typescript\b/.test(readFileSync(join(root, file), "utf8"))) });
const flags = ["--import", "tsx", "--test", "--test-reporter=spec", `--test-concurrency=${availableParallelism()}`];
run(process.execPath, [...flags, ...files]);
