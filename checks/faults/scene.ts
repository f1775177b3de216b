import * as fs from "node:fs";
import { spelled } from "../../test/inline/batch";
import { type Project, tempProject } from "../../test/project/temp-project";

export const FILES = {
  "a.js": spelled(`\ufeffconst tb = require("test-better");\r
tb.inline([1, 2]);\r
tb.inline("é", "old");\r
tb.assertSnapshot(3, "new");\r
tb.assertFileSnapshot(Buffer.from([0, 255]), "deep/er/new.bin");\r
require("./sub/b.js");\r
`),
  "sub/b.js": spelled('const tb = require("test-better");\ntb.inline(4);\ntb.assertSnapshot(5, "changed");\n'),
  "sub/__snapshots__/b__changed.snap.txt": "---\nsource: b.js\nname: changed\nformat: yaml\n---\n0\n",
};

/** Six patches: of every kind, new and changed, two of them for one file. */
export async function recordedProject() {
  const project = await tempProject(FILES);
  await project.node("a.js", { UPDATE_SNAPSHOTS: "pending" });
  return project;
}

export const contents = (project: Project): Record<string, string> =>
  Object.fromEntries(project.files().map((file) => [file, project.bytes(file).toString("latin1")]));

/** Gives a function that puts the project's files and patches back as they are now. */
export function restorer(project: Project) {
  const own = () => fs.readdirSync(project.root).filter((name) => name !== "node_modules");
  const names = own();
  const copy = (from: string, to: string) =>
    fs.cpSync(project.path(from), project.path(to), { recursive: true, preserveTimestamps: true });
  for (const name of names) copy(name, `node_modules/.saved/${name}`);
  return () => {
    for (const name of own()) fs.rmSync(project.path(name), { recursive: true });
    for (const name of names) copy(`node_modules/.saved/${name}`, name);
  };
}
