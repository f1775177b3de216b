import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { tempProject } from "../project/temp-project";

test("wrong pairings do not compile, patterns know their fields, and the declarations need no other package", async () => {
  const compilerOptions = { strict: true, skipLibCheck: false, noEmit: true, module: "node16", target: "es2022" };
  await using project = await tempProject({
    "types.ts": readFileSync(join(__dirname, "fixtures", "types.ts")),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { ...compilerOptions, types: [], skipDefaultLibCheck: true },
      files: ["types.ts"],
    }),
  });
  const { code, output } = await project.run(process.execPath, [require.resolve("typescript/bin/tsc")]);
  assert.equal(output, "");
  assert.equal(code, 0);
});
