// Real merges and checkouts, under the real runners.
import assert from "node:assert/strict";
import { test } from "node:test";
import { needsProgram } from "../project/needs";
import type { Project } from "../project/temp-project";
import { RUNNERS, runnerProject } from "../runners/project";

const NEEDS_GIT = needsProgram("git", { isPosix: false });

const SETTINGS = ["user.name=test", "user.email=test@example.com", "core.autocrlf=false", "commit.gpgsign=false"];

function git(project: Project, ...words: string[]) {
  return project.run("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), ...words]);
}

async function commit(project: Project, files: Record<string, string>) {
  project.write(files);
  await git(project, "add", ".");
  assert.equal((await git(project, "commit", "-m", "a change")).code, 0);
}

for (const runner of RUNNERS) {
  const head = runner === "vitest" ? 'import { expect, test } from "vitest";\n' : "";
  const header = `// ${runner === "jest" ? "Jest" : "Vitest"} Snapshot v1, ${
    runner === "jest" ? "https://jestjs.io/docs/snapshot-testing" : "https://vitest.dev/guide/snapshot.html"
  }\n`;
  const snap = (entries: Record<string, string>) =>
    header +
    Object.entries(entries)
      .map(([key, text]) => `\nexports[\`${key} 1\`] = \`${text}\`;\n`)
      .join("");
  const tests = (values: Record<string, unknown>) =>
    head +
    Object.entries(values)
      .map(([title, value]) => `test("${title}", () => { expect(${JSON.stringify(value)}).toMatchSnapshot(); });\n`)
      .join("");

  /** Snapshots that hold `word`, with tests that now give "merged". */
  const version = (word: string, added: Record<string, string>) => ({
    "around.test.js": tests({ a: "merged", b: "same" }),
    "__snapshots__/around.test.js.snap": snap({ a: `"${word}"`, b: '"same"' }),
    "across.test.js": tests({ a: ["merged"], b: ["merged"] }),
    "__snapshots__/across.test.js.snap": snap({ a: `\n[\n  "${word}",\n]\n`, b: `\n[\n  "${word}",\n]\n` }),
    "added.test.js": tests({ a: 1, ours: 1, theirs: 1 }),
    "__snapshots__/added.test.js.snap": snap({ a: "1", ...added }),
    "literal.test.js": `${head}test("a", () => {\n  expect(["merged"]).toMatchInlineSnapshot(\`\n    [\n      "${word}",\n    ]\n  \`);\n});\n`,
  });

  test(`${runner}: the conflicts of a merge are named, shown against both sides, and repaired`, NEEDS_GIT, async () => {
    await using project = await runnerProject(runner, { ".gitignore": "node_modules\n" });
    await git(project, "init", "--initial-branch=main");
    await commit(project, version("base", {}));
    await git(project, "checkout", "-b", "topic");
    await commit(project, version("theirs", { theirs: "1" }));
    await git(project, "checkout", "main");
    await commit(project, version("ours", { ours: "1" }));
    await git(project, "-c", `merge.conflictStyle=${runner === "jest" ? "merge" : "diff3"}`, "merge", "topic");

    assert.equal((await project.tbWith("test", "--check")).code, 1);
    assert.match((await project.tbWith("test")).output, /merge conflict/);
    const patches = await project.pending();
    assert.deepEqual(
      patches.map(({ source, status }) => `${source} ${status}`),
      ["across", "across", "added", "around", "literal"].map((name) => `${name}.test.js changed`),
    );
    for (const { old } of patches) assert.match(old, /<<<<<<< HEAD.*ours.*=======.*theirs.*>>>>>>> topic/s);
    assert.match((await project.tb("pending", "--diff", "literal.test.js")).stdout, /merge conflict/);

    assert.equal((await project.tb("accept")).code, 0);
    for (const [file, text] of Object.entries(version("merged", { ours: "1", theirs: "1" }))) {
      assert.equal(project.read(file), text);
    }
  });

  if (runner !== "jest") continue;

  test(
    "on another branch, a patch whose test is gone is refused, and any other gets a warning",
    NEEDS_GIT,
    async () => {
      await using project = await runnerProject(runner, { ".gitignore": "node_modules\n" });
      await git(project, "init", "--initial-branch=main");
      await commit(project, { "a.test.js": tests({ both: 1 }) });
      await git(project, "checkout", "-b", "topic");
      await commit(project, { "a.test.js": tests({ both: 2, topic: 2 }) });
      await project.tbWith("test");
      await git(project, "checkout", "main");

      const { code, output, stderr } = await project.tb("accept");
      assert.match(output, /refused a\.test\.js:2 "topic 1"\n.*its test or its call was renamed or removed/);
      assert.equal(stderr.match(/recorded on the branch topic, but main is checked out now/g).length, 1);
      assert.deepEqual([code, project.read("__snapshots__/a.test.js.snap")], [1, snap({ both: "2" })]);
    },
  );
}
