// Projects with patches that wait.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { type Project, portable, tempProject } from "../../project/temp-project";

/** A script whose calls start on line 2. */
export const script = (...calls: string[]) =>
  `const { assertFileSnapshot, assertInlineSnapshot, assertSnapshot } = require("test-better");\n${calls.join("\n")}\n`;

/** Runs a script so that each of its differences leaves a patch. */
export async function record(project: Project, env = {}, file = "a.js") {
  const { code, output } = await project.node(file, { UPDATE_SNAPSHOTS: "pending", ...env });
  assert.equal(code, 0, output);
}

/** Every file, link, folder and patch of a project, with its mode and its bytes. */
export function stateOf(project: Project, folder = "."): Record<string, string> {
  const state = {};
  for (const name of fs.readdirSync(project.path(folder))) {
    if (["node_modules", ".undo", ".gitignore"].includes(name)) continue;
    const file = portable(join(folder, name));
    const stats = fs.lstatSync(project.path(file));
    if (stats.isSymbolicLink()) state[file] = `link to ${fs.readlinkSync(project.path(file))}`;
    else if (stats.isFile()) state[file] = `${stats.mode.toString(8)} ${project.bytes(file).toString("latin1")}`;
    else Object.assign(state, name === ".pending" ? {} : { [file]: "folder" }, stateOf(project, file));
  }
  return state;
}

/** A project whose calls, from line 3 on, were accepted without `next` and have left patches with it. */
export async function changedProject(...calls: string[]) {
  const project = await tempProject({ "a.js": script("const next = process.env.NEXT;", ...calls) });
  await record(project, { UPDATE_SNAPSHOTS: "1" });
  if (project.exists(".pending")) await project.tb("accept");
  await record(project, { NEXT: "1" });
  project.mark();
  return project;
}
