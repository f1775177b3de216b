// Projects whose runner is started by a script of package.json, as most are.
import { chmodSync } from "node:fs";
import { type Project, tempProject } from "../../project/temp-project";

export const BIN = {
  jest: "node_modules/jest/bin/jest.js",
  vitest: "node_modules/vitest/vitest.mjs",
  mocha: "node_modules/mocha/bin/mocha.js",
};

export const manifest = (test: string, more: object = {}) => ({
  "package.json": JSON.stringify({ scripts: { test }, jest: { transform: {} }, ...more }),
});

export async function withRunners(files: Record<string, string>) {
  const project = await tempProject(files);
  project.link(...Object.keys(BIN));
  return project;
}

export const tbIn = (project: Project, words: string, env: Record<string, string> = {}) =>
  project.run(process.execPath, [project.bin, ...words.split(" ")], { env: { NO_COLOR: "1", ...env } });

/** Installs a package whose command runs `source`. `tb` knows a runner or a task cache by its package alone. */
export function installStandIn(project: Project, name: string, version: string, source = "") {
  const script = `node_modules/${name}/cli.js`;
  project.write({
    [`node_modules/${name}/package.json`]: JSON.stringify({ name, version, bin: "cli.js" }),
    [script]: `#!/usr/bin/env node\n${source}`,
  });
  chmodSync(project.path(script), 0o755);
  return script;
}
