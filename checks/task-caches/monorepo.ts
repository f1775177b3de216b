// A workspace of one package, whose task "unit" is run and cached by Turborepo or Nx.
import assert from "node:assert/strict";
import { existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Project } from "../../test/project/temp-project";

export const TEST_FILE = "packages/a/a.test.js";

/** No daemon, telemetry, update notice or remote cache, whatever this machine has set. */
const OFFLINE = {
  ...Object.fromEntries(
    Object.keys(process.env).flatMap((name) => (/^(TURBO|NX)_/.test(name) ? [[name, undefined]] : [])),
  ),
  DO_NOT_TRACK: "1",
  NO_COLOR: "1",
  TURBO_TELEMETRY_DISABLED: "1",
  TURBO_NO_UPDATE_NOTIFIER: "1",
  NX_DAEMON: "false",
  NX_NO_CLOUD: "true",
  NX_TUI: "false",
  NX_ISOLATE_PLUGINS: "false",
  npm_config_update_notifier: "false",
};

/** The tests count their runs in a file that is no input of the task. The value can change while the inputs stay. */
const source = (body: string) => `const { assertInlineSnapshot, assertSnapshot } = require("test-better");
const fs = require("node:fs");
fs.appendFileSync("../../runs.log", "+");
const value = Number(fs.readFileSync("../../value.log", "utf8"));
${body}
`;

export class Monorepo extends Project {
  env: Record<string, string> = {};

  constructor(tool: "turbo" | "nx", config: object, body: string, { scripts = {}, oldest = false } = {}) {
    super();
    const manifest = { name: "shop", packageManager: "npm@11.0.0", workspaces: ["packages/*"], scripts };
    this.write({
      ".gitignore": "node_modules\n.turbo\n.nx\n.home\n*.log\n",
      "package.json": JSON.stringify(manifest),
      "package-lock.json": JSON.stringify({ name: "shop", lockfileVersion: 3, packages: { "": { name: "shop" } } }),
      [`${tool}.json`]: JSON.stringify(config),
      "packages/a/package.json": JSON.stringify({ name: "a", scripts: { unit: "node a.test.js" } }),
      [TEST_FILE]: source(body),
      "runs.log": "",
      "value.log": "1",
    });
    this.install();
    const modules = join(__dirname, oldest ? "oldest" : ".", "node_modules");
    symlinkSync(join(modules, tool), this.path(`node_modules/${tool}`));
    symlinkSync(join(modules, ".bin", tool), this.path(`node_modules/.bin/${tool}`));
  }

  /** Runs a line of words, and gives its exit code, its output and whether the tests ran or were replayed. */
  async type(line: string) {
    if (!existsSync(this.path(".git"))) await this.run("git", ["init", "--quiet"]);
    const before = this.read("runs.log");
    const [program, ...args] = line.split(" ");
    // Nx keeps its cache in the home folder, and both tools look there for a login.
    const env = { ...OFFLINE, HOME: this.path(".home"), XDG_CONFIG_HOME: this.path(".home"), ...this.env };
    const result = await this.run(this.path(`node_modules/.bin/${program}`), args, { env });
    return { ...result, ran: this.read("runs.log") !== before };
  }

  async runs(line: string, code: number) {
    const result = await this.type(line);
    assert.deepEqual({ code: result.code, ran: result.ran }, { code, ran: true }, `${line}\n${result.output}`);
    return result.output;
  }

  /** Leaves a pass in the cache, and shows that the cache works. */
  async cachePass(line: string) {
    await this.runs(line, 0);
    const { code, ran, output } = await this.type(line);
    assert.deepEqual({ code, ran }, { code: 0, ran: false }, output);
  }

  dropPatches() {
    rmSync(this.path("packages/a/.pending"), { recursive: true, force: true });
  }
}
