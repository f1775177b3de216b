// `tb diff` on the files that the real runners write, and the runners on the files that a revert leaves.
import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Journal } from "../../src/journal/journal";
import { openInbox } from "../../test/inbox/git/open";
import { GitProject } from "../../test/project/git-project";
import { nodeProgram } from "../conda-forge";
import { QUIET } from "./installed";
import { modules } from "./set-ups";

const bin = (name: string) => join(modules, ".bin", name);

/** `head` defines `snap(title, value)`. A run with `update` stores the values, and one without compares them. */
const RUNNERS = {
  Bun: {
    head: 'import { expect, test } from "bun:test";\nconst snap = (title, value) => test(title, () => { expect(value).toMatchSnapshot(); });',
    run: () => [bin("bun"), "test"],
    update: "-u",
  },
  Deno: {
    head: "const snap = (title, value) => Deno.test(title, (t) => t.assertSnapshot(value));",
    run: () => [bin("deno"), "test", "-A"],
    update: "-u",
  },
  "node:test": {
    head: 'import { test } from "node:test";\nconst snap = (title, value) => test(title, (t) => t.assert.snapshot(value));',
    run: () => [nodeProgram(24), "--test"],
    update: "--test-update-snapshots",
  },
  Vitest: {
    head: 'import { expect, test } from "vitest";\nconst snap = (title, value) => test(title, () => expect(value).toMatchSnapshot());',
    run: () => [bin("vitest"), "run"],
    update: "-u",
  },
  AVA: {
    head: 'import test from "ava";\nconst snap = (title, value) => test(title, (t) => t.snapshot(value));',
    run: () => [bin("ava")],
    update: "-u",
  },
};

const ODD = 'a`b ${c} $d \\e "é"';
const CHANGED = `${ODD}\n\x1b\u2028 old`;
const BEFORE = { "cart adds": { items: ["pear"], total: 3 }, [`gone ${ODD}`]: [[ODD]], kept: 0, value: CHANGED };
const AFTER = {
  "cart sums": { items: ["pear"], total: 30 },
  fresh: true,
  kept: 0,
  value: CHANGED.replace("old", "new"),
};

for (const [name, { head, run, update }] of Object.entries(RUNNERS)) {
  test(`${name}: its own update shows entry by entry`, async () => {
    await using project = new GitProject({
      "package.json": '{ "type": "module" }',
      ".gitignore": "node_modules\n.deno\n",
    });
    mkdirSync(project.path("node_modules"));
    for (const each of ["ava", "vitest"]) symlinkSync(join(modules, each), project.path(`node_modules/${each}`));
    async function passes(values: object, ...flags: string[]) {
      project.write({
        "a.test.js": `${head}\nfor (const each of Object.entries(${JSON.stringify(values)})) snap(...each);\n`,
      });
      const [program, ...words] = run();
      const env = {
        ...QUIET,
        DENO_DIR: project.path(".deno"),
        AVA_FORCE_CI: "not-ci",
        CI: flags.length ? undefined : "1",
      };
      const { code, output } = await project.run(program, [...words, ...flags], { env });
      assert.equal(code, 0, output);
    }
    await passes(BEFORE, update);
    project.commit();
    await passes(AFTER, update);

    const { changes } = await project.diff();
    assert.deepEqual(changes.map(({ status, name }) => `${status} ${/^\w+/.exec(name)}`).sort(), [
      "changed value",
      "deleted gone",
      "new fresh",
      "renamed cart",
    ]);
    const changed = changes.find(({ status }) => status === "changed");
    assert.equal(changed.new, changed.old.replace("old", "new"));
    if (name === "AVA") return;

    // The new entry stays, so the file is edited and not replaced by the committed one.
    const inbox = openInbox(project);
    const chosen = inbox.list().changes.filter(({ status }) => status !== "new");
    inbox.decide("reject", chosen, { journal: new Journal(inbox.root, "review") });
    assert.deepEqual(
      (await project.diff()).changes.map(({ status }) => status),
      ["new"],
    );
    await passes({ ...BEFORE, fresh: true });
  });
}
