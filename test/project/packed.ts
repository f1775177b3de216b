import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cleanEnv, repository } from "./temp-project";

let tarball: string | undefined;

/** The tarball that `npm pack` makes of the present build. */
export function packed() {
  if (tarball === undefined) {
    const folder = mkdtempSync(join(tmpdir(), "tb-packed-"));
    process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
    const args = ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder];
    tarball = join(folder, execFileSync("npm", args, { cwd: repository, env: cleanEnv(), encoding: "utf8" }).trim());
  }
  return tarball;
}
