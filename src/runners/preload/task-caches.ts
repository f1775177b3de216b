// The task caches that `tb` can switch off. It looks for them in the scripts before a run, and the preload meets those
// that a shell script or a program starts.
import { isOlder } from "../../base/version";

export const TURBO = {
  title: "Turborepo",
  package: "turbo",
  commands: ["turbo"],
  settings: ["turbo.json", "turbo.jsonc"],
  oldest: "2.9.0",
};
export const NX = {
  title: "Nx",
  package: "nx",
  commands: ["nx", "lerna"],
  settings: ["nx.json", "lerna.json"],
  oldest: "17.0.0",
};

export type TaskCache = typeof TURBO;

/** Why `tb` refuses this version of a package, if it is a task cache that would ignore the variables of `tb`. */
export function refusalOfCache(name: string, version: string | undefined): string | undefined {
  const cache = [TURBO, NX].find((each) => each.package === name);
  if (cache === undefined || version === undefined || !isOlder(version, cache.oldest)) return undefined;
  return (
    `${cache.title} ${version} could store a pass that checked no snapshot: the oldest version that tb works with is ` +
    `${cache.oldest}. Upgrade it, or give tb a command that goes around it, as in \`-- npm test --workspaces\``
  );
}
