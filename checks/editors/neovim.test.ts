// Headless Neovim, set up with the very lines of the manual. NEOVIM names another build.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { repository } from "../../test/project/temp-project";
import { editorProgram, privateHome, projectWithPatches, TEST_FILE } from "./programs";

test("Neovim shows, accepts and undoes patches", async () => {
  await using project = await projectWithPatches();
  const manual = readFileSync(join(repository, "docs/editor.md"), "utf8");
  project.write({ "node_modules/init.lua": /```lua\n(.*?)```/s.exec(manual)?.[1] as string });
  const words = ["--headless", "-u", "node_modules/init.lua", "-l", join(__dirname, "neovim.lua")];
  const { code, stdout, output } = await project.run(editorProgram("NEOVIM"), words, { env: privateHome() });
  assert.equal(code, 0, output);
  assert.deepEqual(JSON.parse(stdout), {
    diagnostics: [
      "6 inline snapshot changed (Hello, Ada → Welcome, Ada)",
      '10 snapshot "user" changed at .plan (plan: free → plan: trial)',
      '14 snapshot "team" changed at .plan (plan: free → plan: trial)',
    ],
    hover: ["```diff", "- Hello, Ada", "+ Welcome, Ada", "```"],
    refusal: `${TEST_FILE}:6 inline: ${TEST_FILE} has unsaved edits: save or revert it, and try again.`,
    lenses: ["Undo accept of 2 patches"],
    modified: false,
    definition: "signup.test__team.snap.txt",
  });
  assert.match(project.read(TEST_FILE), /`Welcome, Ada`.*\/\/ Unsaved/s);
  assert.equal((await project.node(TEST_FILE, { CI: "1" })).code, 0);
});
