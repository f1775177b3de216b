// Runs git so that it starts no program that the repository names. Every command used here only reads.

import { errorCode, Refusal, reasonOf } from "../../base/refusal";
import { path } from "../../host/builtins";
import { realPath } from "../../host/files";

const NO_PROGRAMS = ["core.fsmonitor=", "core.hooksPath=/dev/null"];

const VARIABLES = {
  // A partial clone would fetch what it lacks, through the transport command in its configuration.
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "",
  GIT_OPTIONAL_LOCKS: "0",
  LC_ALL: "C",
};

interface GitOptions {
  input?: string;
  /** More settings, each as `name=value`. */
  settings?: readonly string[];
  /** For commands whose exit code 1 only means that nothing was found. */
  mayFindNothing?: boolean;
}

function runGit(folder: string, words: readonly string[], options: GitOptions = {}): Buffer {
  const settings = [...NO_PROGRAMS, ...(options.settings ?? [])].flatMap((setting) => ["-c", setting]);
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const { error, status, stdout, stderr } = spawnSync("git", ["-C", folder, "--no-pager", ...settings, ...words], {
    // Windows looks for a program in the working folder first, where the repository could have a git.exe.
    cwd: path.dirname(process.execPath),
    env: { ...process.env, ...VARIABLES },
    input: options.input ?? "",
    maxBuffer: Infinity,
    windowsHide: true,
  });
  if (errorCode(error) === "ENOENT") {
    throw new Refusal(
      "git was not found, and this command reads the changes from it: install git and put it on the PATH",
    );
  }
  // A git that fails early leaves its input unread, and its own message says more than the broken pipe.
  if (error && errorCode(error) !== "EPIPE") throw new Refusal(`cannot run git: ${reasonOf(error)}`);
  if (status === 0 || (status === 1 && options.mayFindNothing)) return stdout;
  const message = stderr.toString().trim();
  if (message.includes("not a git repository")) {
    throw new Refusal(`${folder} is not in a git repository: run this command inside one`);
  }
  throw new Refusal(/promisor|lazy fetch/.test(message) ? PARTIAL_CLONE : `git ${words[0]} failed: ${message}`);
}

export const PARTIAL_CLONE =
  "this clone lacks some file contents, as a partial clone does, and tb fetches nothing. " +
  "Run `git diff --stat` with the same revisions once, or clone without --filter";

export class Repository {
  /** The top of the working tree. Git's paths start here. */
  readonly root: string;
  readonly hasWorkingTree: boolean;
  readonly isShallow: boolean;

  constructor(folder: string) {
    const questions = ["--is-inside-work-tree", "--is-shallow-repository", "--show-cdup"];
    const [inTree, shallow, wayUp = ""] = String(runGit(folder, ["rev-parse", ...questions])).split("\n");
    this.root = path.resolve(realPath(folder), wayUp);
    this.hasWorkingTree = inTree === "true";
    this.isShallow = shallow === "true";
  }

  run(words: readonly string[], options?: GitOptions): Buffer {
    return runGit(this.root, words, options);
  }

  /** The lines of a command's output. */
  lines(words: readonly string[], options?: GitOptions): string[] {
    return String(this.run(words, options)).split("\n").slice(0, -1);
  }

  /** The fields of a command's output under `-z`, in which no file name is quoted. */
  fields(words: readonly string[], options?: GitOptions): string[] {
    return String(this.run(words, options)).split("\0").slice(0, -1);
  }

  /** The settings that turn off each configured filter. Git runs one when it hashes a file of the working tree. */
  withoutFilters(): string[] {
    const names = this.fields(["config", "-z", "--name-only", "--get-regexp", "^filter\\."], { mayFindNothing: true });
    return [...new Set(names.map((name) => name.slice(0, name.lastIndexOf("."))))].flatMap((filter) => {
      if (/[=\ufffd]/.test(filter)) {
        throw new Refusal(`git's ${filter} has a name by which it cannot be turned off: rename it, or give a range`);
      }
      return [`${filter}.clean=`, `${filter}.process=`, `${filter}.required=false`];
    });
  }

  /** The value of an attribute for each file: `set`, `unset`, `unspecified` or a word. */
  attribute(name: string, files: readonly string[]): Map<string, string> {
    if (files.length === 0) return new Map();
    const input = files.map((file) => `${file}\0`).join("");
    const fields = this.fields(["check-attr", "-z", "--stdin", name], { input });
    return new Map(files.map((file, index) => [file, fields[3 * index + 2] as string]));
  }

  absolute(file: string): string {
    return path.join(this.root, file);
  }
}
