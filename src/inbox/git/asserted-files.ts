// Finds the plain files that calls name, as in `assertFileSnapshot(html, "page.html")`. They can be anywhere.

import { unlessRefused } from "../../base/refusal";
import { path } from "../../host/builtins";
import { stringValue } from "../../inline/parse";
import { readBlobs, readObjects, readWorkingFile } from "./contents";
import { parseVersion, SCRIPT_FILE } from "./literals";
import type { Repository } from "./repository";
import type { FileVersion } from "./snapshot";
import type { TouchedFile } from "./touched-files";

/** The end of the names of such functions, in this library and in the runners. */
const FUNCTION = "ileSnapshot";
const SCRIPTS = ["js", "jsx", "cjs", "mjs", "ts", "tsx", "cts", "mts"].map((ending) => `*.${ending}`);

/** The scripts that mention such a function, in a commit or in the working tree. */
function callersIn(repository: Repository, commit: string | null): FileVersion[] {
  const flags = ["-lzF", "--no-color", "--no-textconv", "--no-recurse-submodules", "-e", FUNCTION];
  const search = ["grep", ...flags, commit ?? "--untracked", "--", ...SCRIPTS, ":!*node_modules/*"];
  // In a partial clone the search fails, since it needs files that the comparison does not.
  const names = unlessRefused(() => repository.fields(search, { mayFindNothing: true })) ?? [];
  if (commit !== null) {
    const contents = readObjects(repository, names);
    return [...contents].map(([name, content]) => ({ ...content, file: name.slice(commit.length + 1) }));
  }
  return names.flatMap((file) => {
    const content = unlessRefused(() => readWorkingFile(repository.absolute(file)));
    return content ? { ...content, file } : [];
  });
}

/** The base's version of each changed script, which may be the only one to name a file that was deleted. */
function oldScripts(repository: Repository, touched: readonly TouchedFile[]): FileVersion[] {
  const scripts = touched.flatMap(({ file, base }) => (base && SCRIPT_FILE.test(file) ? { file, base } : []));
  const contentOf = readBlobs(
    repository,
    scripts.map(({ base }) => base),
  );
  return scripts
    .map(({ file, base }) => ({ ...contentOf(base), file }))
    .filter(({ bytes }) => bytes.includes(FUNCTION));
}

function pathsIn(script: FileVersion): string[] {
  return (unlessRefused(() => parseVersion(script))?.calls ?? []).flatMap(({ name, node }) => {
    // node:test has a `fileSnapshot` too. It takes the value first, and its path starts at the working folder.
    const isNodeTest = name === "fileSnapshot" && node.arguments.length > 1;
    const argument = node.arguments[isNodeTest || name === "assertFileSnapshot" ? 1 : 0];
    const written = name?.endsWith(FUNCTION) ? stringValue(argument) : undefined;
    return written === undefined ? [] : path.posix.join(isNodeTest ? "." : path.posix.dirname(script.file), written);
  });
}

/** The touched files whose path is a string literal in a call. A computed path needs `--files`. */
export function assertedFiles(repository: Repository, head: string | null, touched: readonly TouchedFile[]): string[] {
  if (touched.length === 0) return [];
  const files = touched.map(({ file }) => file);
  const names = [...new Set(files.map((file) => path.posix.basename(file)))];
  const scripts = [...oldScripts(repository, touched), ...callersIn(repository, head)];
  const asserted = new Set(scripts.filter(({ bytes }) => names.some((name) => bytes.includes(name))).flatMap(pathsIn));
  return files.filter((file) => asserted.has(file));
}
