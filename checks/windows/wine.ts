// A temp project whose commands run in Node for Windows, under Wine.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { cleanEnv, Project, type Result, repository } from "../../test/project/temp-project";
import { fromCondaForge } from "../conda-forge";

const nodeFolder = fs.realpathSync(fromCondaForge("nodejs=22.22.2", { platform: "win-64" }));
const scratch = fs.mkdtempSync(join(tmpdir(), "tb-wine-"));

/** Wine shows the root of this system as the drive Z. */
export const windowsPath = (path: string) => `Z:${path.replaceAll("/", "\\")}`;

const WINE = {
  WINEPREFIX: join(scratch, "prefix"),
  WINEDEBUG: "-all",
  // Wine would offer to download its .NET and its browser engine.
  WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
  WINEPATH: windowsPath(nodeFolder),
  LC_ALL: "C.UTF-8",
  // Wine follows this system's links without showing them as links, so a package would not find its own dependencies.
  NODE_PATH: [__dirname, repository].map((folder) => windowsPath(join(folder, "node_modules"))).join(";"),
};

const wineEnv = { env: cleanEnv(WINE), stdio: "ignore" } as const;
fs.mkdirSync(WINE.WINEPREFIX);
// A server that stays saves each command the start of Windows' services.
execFileSync("wineserver", ["--persistent=60"], wineEnv);
execFileSync("wine", ["winecfg", "-v", "win10"], wineEnv);

after(() => {
  // This ends only the server of this prefix.
  execFileSync("wineserver", ["--kill"], wineEnv);
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});

export const JEST = windowsPath(join(__dirname, "node_modules/jest/bin/jest.js"));
export const VITEST = windowsPath(join(__dirname, "node_modules/vitest/vitest.mjs"));

let count = 0;

export class WindowsProject extends Project {
  /** Runs Node for Windows. Under Wine it cannot write to a pipe of this system, so its output goes to files. */
  async windows(args: string[], env: Record<string, string> = {}): Promise<Result> {
    const files = ["out", "err"].map((name) => join(scratch, `${name}-${count++}`));
    const descriptors = files.map((file) => fs.openSync(file, "w"));
    const child = spawn("wine", [join(nodeFolder, "node.exe"), ...args], {
      cwd: this.root,
      env: cleanEnv({ ...WINE, NO_COLOR: "1", ...env }),
      stdio: ["ignore", ...descriptors],
    });
    const [code] = await once(child, "exit");
    for (const descriptor of descriptors) fs.closeSync(descriptor);
    const [stdout, stderr] = files.map((file) => fs.readFileSync(file, "utf8"));
    return { code, stdout, stderr, output: stdout + stderr };
  }

  override tb(...args: string[]) {
    return this.windows([windowsPath(this.bin), ...args]);
  }

  /** Runs a script that stands outside the project, with the path of `tb` as its first argument. */
  script(code: string, ...args: string[]) {
    const file = join(scratch, `script-${count++}.js`);
    fs.writeFileSync(file, code);
    return this.windows([windowsPath(file), windowsPath(this.bin), ...args]);
  }
}

export function windowsProject(files: Record<string, string>) {
  const project = new WindowsProject("My App ");
  project.write({ "package.json": "{}\n", ...files });
  project.install();
  project.mark();
  return project;
}
