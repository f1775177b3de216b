import { test } from "node:test";
import { checkEditedFiles } from "./edited-files";

test("after random edits each patch lands in its own call or is refused, and nothing else changes", async (t) => {
  t.diagnostic(await checkEditedFiles(0, 90));
});
