import assert from "node:assert/strict";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { repository, tempProject } from "../project/temp-project";

async function compiles(file: string, packages: string[], options: object) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "node16",
    target: "es2022",
    lib: ["es2022"],
    ...options,
  };
  await using project = await tempProject({
    [file]: readFileSync(join(__dirname, "types", file)),
    "tsconfig.json": JSON.stringify({ compilerOptions, files: [file] }),
  });
  // Through a link, the declarations would find this repository's packages.
  const types = project.path("node_modules/test-better/dist/types");
  rmSync(types);
  cpSync(join(repository, "dist", "types"), types, { recursive: true });
  project.link(...packages);
  const { code, output } = await project.run(process.execPath, [require.resolve("typescript/bin/tsc")]);
  assert.deepEqual({ code, output }, { code: 0, output: "" });
}

test("types are inferred, and compile without fast-check", () =>
  compiles("without-fast-check.mts", ["@types/node"], { skipLibCheck: false, types: ["node"] }));

test("the types of fast-check and of the runners fit", () =>
  compiles("with-runners.mts", ["fast-check", "vitest", "@jest/globals", "@types/node"], {
    skipLibCheck: true,
    types: ["node"],
  }));
