// A test file can be absent without being deleted: a build generates it, or it lies outside a sparse checkout.
// Only git can tell.

import { path } from "../../host/builtins";
import { isInside, portablePath } from "../../host/paths";

/** Runs git and returns its NUL-separated entries. Empty without git, or outside a repository. */
function git(folder: string, args: string[], input?: string): string[] {
  try {
    const { spawnSync } = process.getBuiltinModule("node:child_process");
    const { stdout } = spawnSync("git", args, { cwd: folder, input, encoding: "utf8", maxBuffer: 2 ** 28 });
    return (stdout ?? "").split("\0").filter(Boolean);
  } catch {
    return []; // A test process may lack the permission to start programs.
  }
}

export class Checkout {
  private sparse: Set<string> | undefined;
  private readonly reasons = new Map<string, string | undefined>();

  constructor(private readonly root: string) {}

  /** Why an absent test file may come back. Undefined if it was deleted. `snapshot` is one of its snapshot files. */
  whyAbsent(testFile: string, snapshot: string): string | undefined {
    if (!isInside(this.root, testFile)) return undefined;
    if (!this.reasons.has(testFile)) this.reasons.set(testFile, this.ask(testFile, snapshot));
    return this.reasons.get(testFile);
  }

  private ask(testFile: string, snapshot: string): string | undefined {
    const { root } = this;
    const asSet = (files: string[]): Set<string> => new Set(files.map((file) => path.resolve(root, file)));
    this.sparse ??= asSet(
      git(root, ["ls-files", "-z", "-t"]).flatMap((line) => (line[0] === "S" ? line.slice(2) : [])),
    );
    if (this.sparse.has(testFile)) return "lies outside this sparse checkout";
    const input = [testFile, snapshot].map((file) => `./${portablePath(root, file)}\0`).join("");
    const ignored = asSet(git(root, ["check-ignore", "-z", "--stdin"], input));
    return ignored.has(testFile) && !ignored.has(snapshot) ? "is ignored by git, so a build may make it" : undefined;
  }
}
