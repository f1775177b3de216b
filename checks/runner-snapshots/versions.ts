// Projects that use the releases of Jest and Vitest in versions/.
import { existsSync, mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { projectFor } from "../../test/runners/project";
import type { Runner } from "../../test/runners/suite";
import { nodeProgram } from "../conda-forge";

export const VERSIONS = ["jest-29", "jest-30", "vitest-3", "vitest-4", "vitest-5"] as const;
/** The oldest releases that `tb` works with. They share the folder versions/oldest. */
export const OLDEST = ["jest-27.0.0", "vitest-3.0.0"] as const;
export type Version = (typeof VERSIONS)[number] | (typeof OLDEST)[number];

export const runnerOf = (version: Version) => version.split("-")[0] as Runner;

/** npm puts each package either beside its version or above all of them. */
export function folderOf(version: Version, name: string) {
  const own = join(
    __dirname,
    "versions",
    OLDEST.some((each) => each === version) ? "oldest" : version,
    "node_modules",
    name,
  );
  return realpathSync(existsSync(own) ? own : join(__dirname, "node_modules", name));
}

export async function projectWith(version: Version, files: Record<string, string> = {}, ...packages: string[]) {
  // Vitest 5 needs Node 22 or later.
  const project = await projectFor(runnerOf(version), files, version === "vitest-5" ? nodeProgram(24) : undefined);
  for (const name of [runnerOf(version), ...packages]) {
    const link = project.path(`node_modules/${name}`);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(folderOf(version, name), link, "junction");
  }
  return project;
}
