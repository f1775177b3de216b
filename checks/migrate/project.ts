import * as fs from "node:fs";
import { join } from "node:path";
import { tempProject } from "../../test/project/temp-project";

const modules = join(__dirname, "node_modules");

/** A temp project that has the packages of this check. */
export async function projectWith(files: Record<string, string>) {
  const project = await tempProject(files);
  for (const name of fs.readdirSync(modules)) {
    const link = project.path(`node_modules/${name}`);
    if (name === "@babel") {
      for (const each of fs.readdirSync(join(modules, name))) {
        if (!fs.existsSync(join(link, each))) fs.symlinkSync(join(modules, name, each), join(link, each), "junction");
      }
    } else if (!fs.existsSync(link)) fs.symlinkSync(join(modules, name), link, "junction");
  }
  return project;
}
