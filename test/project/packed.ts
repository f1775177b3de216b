import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import spawn from "cross-spawn";
import { cleanEnv, repository } from "./temp-project";

let tarball: string | undefined;

/** The tarball that `npm pack` makes of the present build. */
export function packed() {
  if (tarball === undefined) {
    const folder = mkdtempSync(join(tmpdir(), "tb-packed-"));
    process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
    const args = ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder];
    const { status, stdout, stderr } = spawn.sync("npm", args, { cwd: repository, env: cleanEnv(), encoding: "utf8" });
    assert.equal(status, 0, stderr);
    tarball = join(folder, stdout.trim());
  }
  return tarball;
}
