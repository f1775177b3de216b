// Which installed package a script belongs to.

const fs = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");

export interface PackageFile {
  /** The package's own name, which differs from its folder's if it was installed under an alias. */
  name: string;
  version?: string;
  /** The package's commands that run this file. */
  commands: string[];
}

/** Returns undefined unless `word` is the path of a file in `node_modules`. */
export function packageFileAt(word: string | undefined): PackageFile | undefined {
  if (!word?.includes("node_modules")) return undefined;
  try {
    const file = fs.realpathSync(word);
    const [folder] = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file) ?? [];
    if (folder === undefined) return undefined;
    const { name, version, bin = {} } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const scripts: Record<string, string> = typeof bin === "string" ? { [path.basename(name)]: bin } : bin;
    const commands = Object.keys(scripts).filter((command) => path.join(folder, scripts[command] as string) === file);
    return { name, version, commands };
  } catch {
    return undefined;
  }
}
