// A real project in a temp folder, with the built package installed, in which tests run real runners and the real `tb`.
import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, sep } from "node:path";
import { createTwoFilesPatch } from "diff";

export const repository = join(__dirname, "..", "..");

type Files = Record<string, string | Uint8Array>;
type Env = Record<string, string | undefined>;

export interface Result {
  code: number | null;
  stdout: string;
  stderr: string;
  /** Both streams, with the project's folder as `[project]`. */
  output: string;
}

/** What the outer run was told must not reach the inner one. */
const OUTER =
  /^(CI|UPDATE_SNAPSHOTS|TB_.*|NODE_TEST_CONTEXT|NODE_OPTIONS|(NO|FORCE)_COLOR|EDITOR|VISUAL|JENKINS_URL|TF_BUILD|TEAMCITY_VERSION|npm_(package|lifecycle)_.*|npm_config_local_prefix)$/;

export function cleanEnv(extra: Env = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !OUTER.test(name));
  return { ...Object.fromEntries(inherited), ...extra } as NodeJS.ProcessEnv;
}

/** A path of this system with forward slashes. */
export const portable = (path: string) => path.replaceAll(sep, "/");

/** Windows lets anyone link a folder, as a junction. Where even that fails, as under Wine, Node gets a search path. */
function linkFolder(target: string, link: string) {
  try {
    fs.symlinkSync(target, link, "junction");
  } catch (error) {
    if (error.code !== "EPERM" && error.code !== "ENOTSUP") throw error;
    process.env.NODE_PATH = join(repository, "node_modules");
    if (!target.includes("node_modules") && fs.existsSync(target)) fs.cpSync(target, link, { recursive: true });
  }
}

export class Project {
  readonly root: string;
  readonly bin: string;
  private baseline = new Map<string, string>();

  constructor(prefix = "tb-project-") {
    // Only the native function spells out the short names that Windows has in its temp folder.
    this.root = fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), prefix)));
    this.bin = this.path("node_modules/test-better/bin/tb.js");
  }

  path(file: string) {
    return join(this.root, file);
  }

  write(files: Files) {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(file)), { recursive: true });
      fs.writeFileSync(this.path(file), content);
    }
  }

  read(file: string) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  bytes(file: string) {
    return fs.readFileSync(this.path(file));
  }

  exists(file: string) {
    return fs.existsSync(this.path(file));
  }

  /** Replaces the first occurrence, which must exist. */
  edit(file: string, before: string, after: string) {
    const text = this.read(file);
    if (!text.includes(before)) throw new Error(`${file} does not hold ${before}`);
    this.write({ [file]: text.replace(before, () => after) });
  }

  /** Copies the built package in. As a link, runners would take it for the project's own source and transform it. */
  install() {
    const { dependencies } = JSON.parse(fs.readFileSync(join(repository, "package.json"), "utf8"));
    const filter = (from: string) => from !== join(repository, "dist", "types");
    for (const part of ["package.json", "bin", "dist"]) {
      fs.cpSync(join(repository, part), this.path(`node_modules/test-better/${part}`), { recursive: true, filter });
    }
    linkFolder(join(repository, "dist", "types"), this.path("node_modules/test-better/dist/types"));
    this.write({
      "node_modules/.bin/tb": '#!/usr/bin/env node\nrequire("../test-better/bin/tb.js");\n',
      "node_modules/.bin/tb.cmd": '@node "%~dp0..\\test-better\\bin\\tb.js" %*\r\n',
    });
    fs.chmodSync(this.path("node_modules/.bin/tb"), 0o755);
    this.link(...Object.keys(dependencies));
  }

  /** Makes packages of this repository available in the project. */
  link(...packages: string[]) {
    for (const name of packages) {
      const link = this.path(`node_modules/${name}`);
      fs.mkdirSync(dirname(link), { recursive: true });
      if (!fs.existsSync(link)) linkFolder(fs.realpathSync(join(repository, "node_modules", name)), link);
    }
  }

  run(command: string, args: string[], { env, cwd = "." }: { env?: Env; cwd?: string } = {}) {
    return new Promise<Result>((resolve, reject) => {
      const child = spawn(command, args, {
        cwd: this.path(cwd),
        env: cleanEnv(env),
        stdio: ["ignore", "pipe", "pipe"],
      });
      let [stdout, stderr] = ["", ""];
      child.stdout.setEncoding("utf8").on("data", (text) => {
        stdout += text;
      });
      child.stderr.setEncoding("utf8").on("data", (text) => {
        stderr += text;
      });
      child.on("error", reject);
      child.on("close", (code) => {
        resolve({ code, stdout, stderr, output: this.withoutRoot(stdout + stderr) });
      });
    });
  }

  private withoutRoot(text: string) {
    return text.replaceAll(this.root, "[project]").replace(/\[project\]\S*/g, portable);
  }

  /** Runs one script, which is the quickest way to make assertions. */
  node(file: string, env?: Env) {
    return this.run(process.execPath, [file], { env });
  }

  /** Runs `node --test`. */
  test(env?: Env, ...args: string[]) {
    return this.run(process.execPath, ["--test", "--test-reporter=spec", ...args], { env });
  }

  /** Runs Vitest, Jest or Mocha from this repository's dependencies. */
  runner(name: "vitest" | "jest" | "mocha", args: string[] = [], env?: Env) {
    this.link(name);
    const [bin, ...flags] = { vitest: ["vitest.mjs", "run"], jest: ["bin/jest.js"], mocha: ["bin/mocha.js"] }[name];
    return this.run(process.execPath, [join(repository, "node_modules", name, bin), ...flags, ...args], {
      env: { NO_COLOR: "1", ...env },
    });
  }

  tb(...args: string[]) {
    return this.run(process.execPath, [this.bin, ...args]);
  }

  /** What `tb pending --json` lists. */
  async pending() {
    return JSON.parse((await this.tb("pending", "--json")).stdout);
  }

  /** The project's own files, without dependencies and patches. */
  files(folder = this.root): string[] {
    return fs
      .readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => name !== "node_modules" && name !== ".pending")
      .flatMap((entry) =>
        entry.isDirectory()
          ? this.files(join(folder, entry.name))
          : portable(relative(this.root, join(folder, entry.name))),
      )
      .sort();
  }

  /** Makes the present state the one that `changes` compares with. */
  mark() {
    this.baseline = new Map(this.files().map((file) => [file, this.read(file)]));
  }

  /** A diff of the project's own files since it was made or marked. */
  changes() {
    const files = [...new Set([...this.baseline.keys(), ...this.files()])].sort();
    const diffs = files.map((file) => {
      const [before, after] = [this.baseline.get(file), this.exists(file) ? this.read(file) : undefined];
      if (before === after) return "";
      const hunks = createTwoFilesPatch("", "", before ?? "", after ?? "", "", "", { context: 0 })
        .split("\n")
        .slice(4);
      const lines = hunks.filter((line) => !line.startsWith("@@") && line !== "");
      return `${before === undefined ? "added" : after === undefined ? "removed" : "changed"} ${file}\n${lines.join("\n")}\n`;
    });
    return diffs.join("");
  }

  async [Symbol.asyncDispose]() {
    await fs.promises.rm(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}

export async function tempProject(files: Files = {}) {
  const project = new Project();
  project.write({ "package.json": '{ "scripts": { "test": "node --test" } }\n', ...files });
  project.install();
  project.mark();
  return project;
}
