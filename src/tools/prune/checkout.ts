// A test file can be absent and not gone: it is generated, or lies outside a sparse checkout. Only git can tell.
import { path } from "../../host/builtins";
import { portablePath } from "../../host/paths";

/** The entries that git prints; none if there is no git, or no repository. */
function git(folder: string, args: string[], input?: string): string[] {
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const { stdout } = spawnSync("git", args, { cwd: folder, input, encoding: "utf8", maxBuffer: 2 ** 28 });
  return (stdout ?? "").split("\0").filter(Boolean);
}

/** For each snapshot file whose absent source may come back, the reason. */
export function whyAbsent(root: string, sources: ReadonlyMap<string, string>): Map<string, string> {
  const reasons = new Map<string, string>();
  if (sources.size === 0) return reasons;
  const asSet = (files: string[]): Set<string> => new Set(files.map((file) => path.resolve(root, file)));
  const input = [...sources].flatMap((pair) => pair.map((file) => `./${portablePath(root, file)}\0`)).join("");
  const ignored = asSet(git(root, ["check-ignore", "-z", "--stdin"], input));
  const sparse = asSet(
    git(root, ["ls-files", "-z", "-t"]).flatMap((entry) => (entry[0] === "S" ? entry.slice(2) : [])),
  );
  for (const [snapshot, source] of sources) {
    if (sparse.has(source)) reasons.set(snapshot, "lies outside this sparse checkout");
    else if (ignored.has(source) && !ignored.has(snapshot))
      reasons.set(snapshot, "is ignored by git, so a build may make it");
  }
  return reasons;
}
