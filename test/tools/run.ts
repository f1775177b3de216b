import type { Project } from "../project/temp-project";

/** Runs a command of `tb` on one script, which is the quickest test command there is. */
export function tbOn(project: Project, words: string, script = "a.test.js", env?: Record<string, string>) {
  return project.run(process.execPath, [project.bin, ...words.split(" "), "--", "node", script], { env });
}

export async function jsonOn(project: Project, words: string, script?: string, env?: Record<string, string>) {
  const { stdout, stderr, code } = await tbOn(project, `${words} --json`, script, env);
  if (stdout === "") throw new Error(stderr);
  return { code, ...JSON.parse(stdout) };
}

export const LIBRARY = 'const { assertSnapshot, assertInlineSnapshot, assertFileSnapshot } = require("test-better");\n';
