// The releases that this check installs: the newest, those about a year old, and the oldest supported Playwright.
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Project } from "../../test/project/temp-project";

export type Release = "newest" | "older" | "oldest";

/** npm puts each package either beside its release or above both. */
export function modulesWith(release: Release, name: string) {
  const own = join(__dirname, "versions", release, "node_modules");
  return existsSync(join(own, name)) ? own : join(__dirname, "node_modules");
}

export function linkPackages(project: Project, release: Release, ...names: string[]) {
  for (const name of names) {
    const link = project.path(`node_modules/${name}`);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(modulesWith(release, name), name), link, "junction");
  }
}

/** The project's own files with their exact bytes. */
export const contentsOf = (project: Project) =>
  Object.fromEntries(project.files().map((file) => [file, project.bytes(file).toString("latin1")]));
