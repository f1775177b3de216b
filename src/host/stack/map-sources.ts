// Finds the local file for each source of a source map.
import { fs, path } from "../builtins";
import { canonicalPath, quickRead } from "../files";
import { mappedPaths, portablePath } from "../paths";
import { packageRoot, projectFiles } from "../project";
import type { MapSection } from "./map-file";

const listings = new Map<string, string[]>();

/** Finds the one project file whose path ends in `name`. If there are several, the map's copy of the source decides. */
function searchProject(name: string, content: unknown, folder: string, compiled: string): string | undefined {
  const root = packageRoot(folder);
  if (!listings.has(root)) listings.set(root, [...projectFiles(root)]);
  const endings = mappedPaths(root, "", name.replace(/^([a-z]+:\/\/[^/]*)?(\.{0,2}\/)*/i, "")).map(
    (each) => path.sep + path.relative(root, each),
  );
  const found = (listings.get(root) ?? []).filter(
    (file) => file !== compiled && endings.some((end) => file.endsWith(end)),
  );
  if (found.length === 1) return found[0];
  const same = found.filter((file) => quickRead(file) === content);
  if (same.length > 0) return same.length === 1 ? same[0] : undefined;
  // tsc lays out its output as the sources are, so src/a.ts and src/deep/a.ts give dist/a.js and dist/deep/a.js.
  const depth = (file: string): number => portablePath(root, file).split("/").length;
  const level = found.filter((file) => depth(file) === depth(compiled));
  return level.length === 1 ? level[0] : undefined;
}

/** The local file for each of a section's sources, or undefined for one that is not found. */
export function sourceFiles(section: MapSection, folder: string, compiled: string): Array<string | undefined> {
  const { sources, sourceRoot, sourcesContent } = section;
  const existing = (root: string, name: string): string | undefined =>
    mappedPaths(folder, root, name).find((each) => fs.existsSync(each));
  return sources.map((name, index) => {
    if (!name) return undefined;
    // A root such as "/" or a web address says where a server offers the sources, and not where they are on disk.
    const isServed = sourceRoot !== "" || /^(?!file:)[a-z]+:\/\//i.test(name);
    const file =
      existing(sourceRoot, name) ??
      (isServed ? searchProject(name, sourcesContent[index], folder, compiled) : undefined);
    return file && canonicalPath(file);
  });
}
