import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { dependencies } from "../../package.json";
import { packed } from "../../test/project/packed";
import { Project, repository } from "../../test/project/temp-project";
import latest from "./latest/package.json";
import { type Command, latestModules, modules, type SetUp } from "./set-ups";

export const QUIET = { NO_COLOR: "1", DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1", NO_UPDATE_NOTIFIER: "1" };

/** A package with the runners and the packed library in reach, in a folder whose name URLs and stack frames garble. */
export class Installed extends Project {
  readonly folder: string;

  constructor(
    private readonly setUp: SetUp,
    files: Record<string, string>,
  ) {
    super();
    this.folder = setUp.plainFolder ? "my tëst (名)" : "my tëst (名) 100% %41";
    const library = this.path("node_modules/test-better");
    mkdirSync(library, { recursive: true });
    execFileSync("tar", ["-xzf", packed(), "--strip-components=1", "-C", library]);
    for (const name of readdirSync(modules)) {
      const from = setUp.latest && name in latest.devDependencies ? latestModules : modules;
      symlinkSync(join(from, name), this.path(`node_modules/${name}`));
    }
    // The runners bring other versions of the same packages.
    for (const name of Object.keys(dependencies)) {
      const link = join(library, "node_modules", name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(join(repository, "node_modules", name), link);
    }
    this.save({ "package.json": JSON.stringify({ type: setUp.type }), ...setUp.files, ...files });
  }

  save(files: Record<string, string>) {
    this.write(Object.fromEntries(Object.entries(files).map(([file, text]) => [join(this.folder, file), text])));
  }

  text(file: string) {
    return this.read(join(this.folder, file));
  }

  start([program, ...args]: Command, env: Record<string, string> = {}) {
    return this.run(program, args, { cwd: this.folder, env: { ...QUIET, DENO_DIR: this.path(".deno"), ...env } });
  }

  /** Runs the set-up's runner. */
  runTests(env: Record<string, string> = {}, ...flags: string[]) {
    return this.start([...this.setUp.run, ...flags], env);
  }

  override tb(...args: string[]) {
    return this.start([process.execPath, this.bin, ...args]);
  }
}
