// Programs that the checks need and npm does not have.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { repository } from "../test/project/temp-project";

/**
 * The folder in which conda-forge's package is installed, at first use. `spec` is as micromamba takes it, such as
 * `nodejs=24.16.0`, and `platform` names another system's build, such as `win-64`.
 */
export function fromCondaForge(spec: string, { platform }: { platform?: string } = {}): string {
  const cache = join(repository, "node_modules/.cache/conda-forge");
  const folder = join(cache, `${spec} ${platform ?? ""}`.trim().replace(/[^\w.]+/g, "-"));
  if (existsSync(folder)) return folder;

  // Test files run side by side, so each installs on its own and the first to finish links the folder.
  mkdirSync(cache, { recursive: true });
  const attempt = mkdtempSync(`${folder}-`);
  const prefix = join(attempt, "env");
  const flags = ["--yes", "--override-channels", "-c", "conda-forge", ...(platform ? ["--platform", platform] : [])];
  const { error, status, stderr } = spawnSync("micromamba", ["create", "--prefix", prefix, ...flags, spec], {
    encoding: "utf8",
  });
  try {
    if (status !== 0) throw new Error(`micromamba could not install ${spec}: ${error?.message ?? stderr}`);
    symlinkSync(prefix, folder, "junction");
  } catch (failure) {
    rmSync(attempt, { recursive: true, force: true });
    if (!existsSync(folder)) throw failure;
  }
  return folder;
}

const NODE_RELEASES = { 22: "22.22.3", 24: "24.16.0", 26: "26.8.2" };

/** The path of a Node: the one that a variable such as NODE_24 names, or else conda-forge's build. */
export function nodeProgram(major: keyof typeof NODE_RELEASES): string {
  try {
    return process.env[`NODE_${major}`] || join(fromCondaForge(`nodejs=${NODE_RELEASES[major]}`), "bin/node");
  } catch (cause) {
    const advice = `Set NODE_${major} to the path of its program, or install micromamba.`;
    throw new Error(`This check needs Node ${major}. ${advice}`, { cause });
  }
}
