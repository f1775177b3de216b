import { test } from "node:test";
import { checkEditedFiles } from "../../test/inline/edited-files";

test("in 2,000 randomly edited files each patch lands in its own call or is refused", async (t) => {
  t.diagnostic(await checkEditedFiles(2000, 2000));
});
