// The files that a project adds with `--files` or the setting `snapshotFiles`.

import { memoized } from "../../base/memoized";
import { Refusal, reasonOf, unlessRefused } from "../../base/refusal";
import { decodeText } from "../../base/text-encoding";
import { path } from "../../host/builtins";
import { picomatch } from "../../host/libraries";
import { ancestors, portablePath } from "../../host/paths";
import { checkPackageSettings } from "../../snapshot/settings/options";
import { type Content, readObjects, readWorkingFile } from "./contents";
import type { Repository } from "./repository";

type FileTest = (file: string) => boolean;

/**
 * Tests paths from the repository's root against globs that start at `folder`. As in .gitignore, a glob with no slash
 * matches at any depth, one that matches a folder takes its files, and `!` leaves files out.
 */
export function globTest(root: string, folder: string, globs: readonly string[]): FileTest {
  const compile = (glob: string): FileTest => {
    const written = (path.sep === "\\" ? glob.replaceAll("\\", "/") : glob).replace(/(?<=.)\/$/, "");
    const fromFolder = path.isAbsolute(written) ? portablePath(folder, written) : written;
    const pattern = path.posix.normalize(written.includes("/") ? fromFolder : `**/${written}`);
    // The folder is kept out of the glob, so that characters in its name are not read as wildcards.
    const [, wayUp = "", rest = ""] = /^((?:\.\.\/)*)(.*)$/s.exec(pattern) ?? [];
    const start = `${portablePath(root, path.resolve(folder, wayUp))}/`.replace(/^\/$/, "");
    const matches = picomatch()([rest || "**", `${rest}/**`], { dot: true });
    return (file) => file.startsWith(start) && matches(file.slice(start.length));
  };
  const wanted = globs.filter((glob) => !glob.startsWith("!")).map(compile);
  const unwanted = globs.filter((glob) => glob.startsWith("!")).map((glob) => compile(glob.slice(1)));
  return (file) => wanted.some((test) => test(file)) && !unwanted.some((test) => test(file));
}

function globsIn(manifest: string, content: Content | undefined): readonly string[] {
  const { text } = decodeText(content?.bytes ?? new Uint8Array());
  // A broken package.json can be a test's fixture, so only one that has the setting is parsed.
  if (!text.includes('"snapshotFiles"')) return [];
  try {
    const { snapshotFiles } = JSON.parse(text)?.["test-better"] ?? {};
    return [checkPackageSettings({ snapshotFiles }).snapshotFiles ?? []].flat();
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof SyntaxError)) throw error;
    throw new Refusal(`cannot read the setting snapshotFiles in ${manifest}: ${reasonOf(error)}`);
  }
}

const manifestsAbove = (file: string): string[] =>
  ancestors(path.posix.dirname(file), path.posix).map((folder) => path.posix.join(folder, "package.json"));

/**
 * The files that the setting of a package above them names. The setting is read from the working tree and both commits,
 * so a branch cannot hide a file by removing the setting.
 */
export function filesInSettings(
  repository: Repository,
  commits: readonly string[],
  files: readonly string[],
): string[] {
  const manifests = [...new Set(files.flatMap(manifestsAbove))];
  const committed = readObjects(
    repository,
    commits.flatMap((commit) => manifests.map((manifest) => `${commit}:${manifest}`)),
  );
  const testOf = memoized((manifest): FileTest => {
    const file = repository.absolute(manifest);
    const versions = [
      unlessRefused(() => readWorkingFile(file)),
      ...commits.map((commit) => committed.get(`${commit}:${manifest}`)),
    ];
    const tests = versions.map((each, index) => {
      // Only an error in the working tree is reported, since one in a commit cannot be fixed.
      const globs = index === 0 ? globsIn(manifest, each) : (unlessRefused(() => globsIn(manifest, each)) ?? []);
      return globTest(repository.root, path.dirname(file), globs);
    });
    return (each) => tests.some((test) => test(each));
  });
  return files.filter((file) => manifestsAbove(file).some((manifest) => testOf(manifest)(file)));
}
