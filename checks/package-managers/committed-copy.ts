import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Project, repository } from "../../test/project/temp-project";

/** The working tree as a repository of one commit, so that what is not yet committed is checked too. */
export function committedCopy() {
  const copy = new Project();
  const git = (cwd: string, ...args: string[]) => execFileSync("git", args, { cwd, encoding: "utf8" });
  for (const file of git(repository, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")) {
    if (file !== "" && existsSync(join(repository, file))) cpSync(join(repository, file), copy.path(file));
  }
  git(copy.root, "init", "--quiet");
  git(copy.root, "add", ".");
  git(copy.root, "-c", "user.name=check", "-c", "user.email=check@localhost", "commit", "--quiet", "-m", "Copy");
  const url = `git+${pathToFileURL(copy.root)}`;
  return Object.assign(copy, { url, commit: git(copy.root, "rev-parse", "HEAD").trim() });
}
