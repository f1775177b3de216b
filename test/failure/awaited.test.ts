import assert from "node:assert/strict";
import { test } from "node:test";
import { type Project, tempProject } from "../project/temp-project";

const HEAD = `const tb = require("test-better");
const { it, after } = globalThis.it ? { it: globalThis.it, after: globalThis.afterAll ?? globalThis.after } : require("node:test");
const never = new Promise(() => {});
`;

const FORGOTTEN = `${HEAD}it("forgets", () => {
  tb.check(never).resolves(2).then((subject) => subject.value);
  tb.check(never).rejects();
});
`;

const AWAITED = `${HEAD}let open;
const opened = tb.check(new Promise((resolve) => { open = resolve; })).resolves(1);
it("awaits late, races and catches", async () => {
  const late = tb.eventually(() => true);
  await new Promise((resolve) => setTimeout(resolve, 5));
  await late;
  await Promise.race([tb.check(never).resolves(), tb.check(Promise.resolve(1)).resolves(1)]);
  await tb.check(Promise.resolve(1)).resolves(2).catch(() => {});
  await tb.soft(async (s) => void s.check(Promise.resolve(1)).resolves(1));
});
it("returns the promise", () => tb.within(60000, async () => {}));
after(async () => {
  open(1);
  await opened;
});
`;

const RUNNERS = {
  "node:test": (project: Project, file: string) => project.test({}, file),
  Vitest: (project: Project, file: string) => project.runner("vitest", ["--globals", file]),
  Jest: (project: Project, file: string) => project.runner("jest", [file]),
  Mocha: (project: Project, file: string) => project.runner("mocha", [file]),
};

for (const [name, run] of Object.entries(RUNNERS)) {
  test(`under ${name} an assertion fails its file if it is never awaited, and only then`, async () => {
    await using project = await tempProject({ "forgotten.test.js": FORGOTTEN, "awaited.test.js": AWAITED });
    const forgotten = await run(project, "forgotten.test.js");
    assert.equal(forgotten.code, 1, forgotten.output);
    assert.match(forgotten.output, /(resolves|rejects) was not awaited.*forgotten\.test\.js:[56]:/s);
    const awaited = await run(project, "awaited.test.js");
    assert.equal(awaited.code, 0, awaited.output);
  });
}

test("each asynchronous assertion is watched, also when the process is ended by force", async () => {
  await using project = await tempProject({
    "a.js": `const tb = require("test-better");
const never = new Promise(() => {});
tb.eventually(() => false, { timeout: 60000 });
tb.within(60000, never);
tb.check(never).completesWithin(60000);
tb.soft(() => never);
process.exit(0);
`,
  });
  const { code, stderr } = await project.node("a.js");
  assert.equal(code, 1);
  assert.deepEqual(stderr.match(/\w+(?= was not awaited)/g), ["eventually", "within", "completesWithin", "soft"]);
});
