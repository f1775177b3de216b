// Does what docs/guide.md tells its reader to do, block by block.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Project, repository } from "../project/temp-project";
import { Terminal } from "../project/terminal";

const guide = readFileSync(join(repository, "docs/guide.md"), "utf8");

/** Without this, npx would fetch the unrelated package `tb` if the install had failed. */
const ENV = { npm_config_yes: "false", npm_config_audit: "false", npm_config_prefer_offline: "true" };

const withoutIndentation = (text: string) => text.replace(/^[ #]+/gm, "");

const sideOf = (diff: string, sign: string) =>
  diff
    .split("\n")
    .flatMap((line) => (line.startsWith(sign) ? `${line.slice(1)}\n` : []))
    .join("");

/** Accepts the whole group, and returns the screen that offered it. */
async function review(project: Project, line: string) {
  await using terminal = new Terminal("sh", ["-c", line], project.root, { env: ENV });
  const screen = await terminal.waitFor("1 of 2");
  await terminal.press("g", "Accepted 2 patches");
  assert.equal(await terminal.exit(), 0);
  return screen;
}

/** A command must exit with 0, or with 1 if its comment says that it fails. */
async function type(project: Project, line: string) {
  if (line === "npx tb review") return review(project, line);
  const { code, output } = await project.run("sh", ["-c", line], { env: ENV });
  assert.equal(code, line.endsWith("# fails") ? 1 : 0, `${line}\n${output}`);
  return output;
}

/**
 * `js <file>` is saved, `diff <file>` is applied and `sh` is typed. `text` must be in the last output or in a file.
 * `source` is a tarball or a git URL to install. Without it the present build is copied in, which needs no registry.
 */
export async function followGuide(project: Project, source?: string) {
  let output = "";
  for (const [, kind, file, body] of guide.matchAll(/^```(\w+) ?(\S*)\n(.*?)^```$/gms)) {
    if (kind === "js") project.write({ [file]: body });
    else if (kind === "diff") project.edit(file, sideOf(body, "-"), sideOf(body, "+"));
    else if (kind === "sh") {
      for (const line of body.trimEnd().split("\n")) {
        if (line.startsWith("npm install") && source === undefined) project.install();
        else output = await type(project, line.replace(/path\/to\/\S+/, `"${source}"`));
      }
    } else {
      const seen = withoutIndentation([output, ...project.files().map((each) => project.read(each))].join("\n"));
      assert.ok(seen.includes(withoutIndentation(body.trimEnd())), `the guide shows\n${body}\nbut not\n${output}`);
    }
  }
  assert.match(output, /Snapshots: 2 passed/);
}
