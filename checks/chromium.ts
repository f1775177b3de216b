import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path of Chromium: the one that CHROMIUM names, or else one on the PATH. */
export function chromiumProgram() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const program =
    process.env.CHROMIUM ||
    ["chromium", "chromium-browser", "google-chrome"]
      .flatMap((name) => folders.map((folder) => join(folder, name)))
      .find((file) => existsSync(file));
  if (!program) throw new Error("Chromium is missing: run checks/report/setup.sh, or set CHROMIUM");
  return program;
}
