// A git repository in a temp folder. It has no package.json and has not installed the library.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { needsProgram } from "./needs";
import { cleanEnv, Project, repository } from "./temp-project";

export const NEEDS_GIT = needsProgram("git", { isPosix: false });

// Neither the user's settings nor a hook that has started the tests may reach these repositories.
for (const name of Object.keys(process.env)) if (name.startsWith("GIT_")) delete process.env[name];
Object.assign(process.env, { GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" });

type Files = Record<string, string | Uint8Array | null>;

export class GitProject extends Project {
  override readonly bin = join(repository, "bin/tb.js");

  /** `files` are the first commit, on the branch main. */
  constructor(files?: Files) {
    super();
    this.git("init", "--quiet", "--initial-branch=main");
    if (files) this.commit(files);
  }

  git(...words: string[]) {
    const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    return execFileSync("git", [...author, ...words], { cwd: this.root, env: cleanEnv(), stdio: "pipe" }).toString();
  }

  override files(folder = this.root) {
    return folder === this.path(".git") ? [] : super.files(folder);
  }

  /** Writes files, and removes those that are null. */
  change(files: Files) {
    for (const [file, content] of Object.entries(files)) {
      if (content === null) rmSync(this.path(file));
      else this.write({ [file]: content });
    }
  }

  commit(files: Files = {}) {
    this.change(files);
    this.git("add", "--all");
    this.git("commit", "--quiet", "--allow-empty", "--message=change");
  }

  /** What `tb diff --json` prints. */
  async diff(...words: string[]) {
    const { stdout, stderr, code } = await this.tb("diff", "--json", ...words);
    if (code !== 0) throw new Error(stderr);
    return JSON.parse(stdout);
  }
}

/** A snapshot file as Jest writes it. A key that has no counter gets 1. */
export function jestFile(entries: Record<string, string>, header = "// Jest Snapshot v1, https://goo.gl/fbAQLP") {
  const print = (text: string) => `\`${text.replace(/[`\\]|\$\{/g, "\\$&")}\``;
  const statements = Object.entries(entries).map(([key, text]) => {
    const counted = / \d+$/.test(key) ? key : `${key} 1`;
    return `exports[${print(counted)}] = ${print(text.includes("\n") ? `\n${text}\n` : text)};\n`;
  });
  return [`${header}\n`, ...statements].join("\n");
}

/** A change of `tb diff --json` in one line, such as `changed a.snap "t 1": 1 → 2`. */
export function summaryOf({ status, file, name, old, new: text, from }) {
  const place = (at) => `${at.file}${at.name === null ? "" : ` "${at.name}"`}`;
  return `${status} ${from ? `${place(from)} to ` : ""}${place({ file, name })}: ${old} → ${text}`;
}
