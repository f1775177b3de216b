// Options with which a test skips itself, and says why, on a system that lacks what it is about.
//
//     test("a link is written through", NEEDS_LINKS, async () => { … });
import { spawnSync } from "node:child_process";
import { mkdtempSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

function canLink() {
  const folder = mkdtempSync(join(tmpdir(), "tb-link-"));
  try {
    symlinkSync("target", join(folder, "link"), "file");
    // Wine reports a success and makes no link.
    return readlinkSync(join(folder, "link")) === "target";
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const unless = (isThere: boolean, reason: string) => ({ skip: !isThere && reason });

/** Real symbolic links, which on Windows take a right that most users lack. */
export const NEEDS_LINKS = unless(canLink(), "it needs the right to make symbolic links");

/** Signals, file modes or named pipes. */
export const NEEDS_POSIX = unless(process.platform !== "win32", "it needs POSIX signals or file modes");

/** A program on the PATH. A POSIX tool counts as missing on Windows, where a port of it would not act alike. */
export function needsProgram(name: string, { isPosix = true } = {}) {
  const isThere = !(isPosix && NEEDS_POSIX.skip) && !spawnSync(name, ["--version"], { stdio: "ignore" }).error;
  return unless(isThere, `it needs ${name}`);
}

/** Several needs at once. */
export const needsAll = (...needs: Array<{ skip: string | false }>) => needs.find(({ skip }) => skip) ?? {};
