import assert from "node:assert/strict";
import { test } from "node:test";
import { GitProject, jestFile, NEEDS_GIT } from "../project/git-project";
import { tempProject } from "../project/temp-project";

const many = (count: number, text: (n: number) => string, title = "case") =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${title} ${n} 1`, text(n)]));

/** What Markdown would interpret: the text outside fenced blocks and code spans. */
const prose = (markdown: string) =>
  markdown.replace(/^(`{3,})diff\n[\s\S]*?\n {0,3}\1`* *$/gm, "").replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, "");

test("one-off changes and deletions come first, and equal changes are shown once", NEEDS_GIT, async () => {
  const user = (plan: string, role: string) => (n: number) =>
    `id: ${n}\nplan: ${plan}\nrole: ${n === 7 ? role : "guest"}`;
  await using project = new GitProject({ "a.snap": jestFile({ ...many(20, user("free", "guest")), old: "bye" }) });
  project.change({ "a.snap": jestFile(many(20, user("basic", "admin"))) });
  const { stdout, code } = await project.tb("report", "--markdown", "--base", "HEAD");
  assert.equal(code, 0);
  assert.match(stdout, /21 changes in 3 decisions, with \*\*1 one-off change\*\* and \*\*1 deleted snapshot\*\*/);
  assert.match(stdout, /### One-off.*\+ role: admin.*### Deleted.*"old 1".*### Other.*free → basic, in 19 snapshots/s);
  assert.deepEqual(project.git("status", "--short"), " M a.snap\n");
});

test("a one-off line shows even at the end of a diff that is cut", NEEDS_GIT, async () => {
  const page = (word: string, last: string) => (n: number) =>
    `${`${word}\na\nb\nc\nd\ne\n`.repeat(30)}role: ${n === 3 ? last : "guest"}`;
  await using project = new GitProject({ "a.snap": jestFile(many(5, page("free", "guest"))) });
  project.change({ "a.snap": jestFile(many(5, page("basic", "admin"))) });
  const { stdout } = await project.tb("report", "--markdown", "--base", "HEAD");
  assert.match(stdout, /### One-off.*\+ role: admin.*### Other/s);
});

test("it fits a comment, keeps the one-off changes, and says what it left out", NEEDS_GIT, async () => {
  const common = (word: string, last: string) => many(20, (n) => `${word}\nstays\n${n === 19 ? last : "no"}`, "z");
  await using project = new GitProject({ "z.snap": jestFile({ ...common("free", "no"), gone: "bye" }) });
  project.change({
    "a.snap": jestFile(many(1500, (n) => `${"名".repeat(100)} ${n}\n`.repeat(5))),
    "z.snap": jestFile(common("basic", "needle")),
  });
  const { stdout } = await project.tb("report", "--markdown", "--base", "HEAD");
  assert.ok(Buffer.byteLength(stdout) < 65_536);
  assert.match(stdout, /\+ needle.*"gone 1"/s);
  const shown = stdout.match(/^#### \d+\. 1 new snapshot/gm)?.length ?? 0;
  const leftOut = /\*\*Left out to fit a comment: ([\d,]+) changes/.exec(stdout)?.[1].replace(",", "");
  assert.ok(shown > 10 && shown + Number(leftOut) >= 1500);
});

test("values, titles and paths stay text", NEEDS_GIT, async () => {
  const bait = "@bait #1 <img src=bait> [bait](https://bait.example) ![bait](x) **bait**";
  const texts = ["", "`", "``", "\n```\n", "\n````\n", `\n${"`".repeat(300)}\n`, "\r\u2028# "].map(
    (ticks) => `${ticks}${bait}${ticks}${bait}`,
  );
  const entries = (word: string) => Object.fromEntries(texts.map((text) => [text, `${text}\n${word}${text}`]));
  const file = "@bait `[bait](x).snap";
  await using project = new GitProject({ [file]: jestFile({ ...entries("@old"), [`gone ${bait}`]: "x" }) });
  project.git("branch", "@bait`x");
  project.change({ [file]: jestFile({ ...entries("@new"), [`new ${bait}`]: "y" }) });
  const { stdout } = await project.tb("report", "--markdown", "--base", "@bait`x");
  assert.ok(stdout.includes(bait));
  assert.doesNotMatch(prose(stdout), /bait|[@<[`]/);
});

test("it shows patches too, and writes a file only over another report", async () => {
  await using project = await tempProject({ "a.js": 'require("test-better").assertSnapshot({ n: 1 }, "user");' });
  assert.equal((await project.tb("report", "--markdown")).stdout, "## Snapshot changes\n\nNo snapshot changes.\n\n");
  await project.node("a.js");
  for (const _ of [1, 2]) assert.equal((await project.tb("report", "--markdown", "--out", "r.md")).code, 0);
  assert.match(project.read("r.md"), /1 patch\..*`a\.js:1 "user"`.*```diff\n\+ "?n"?: 1\n```/s);
  assert.match((await project.tb("report", "--markdown", "--out", "a.js")).stderr, /it exists and is not a report/);
});
