// The runners and add-ons whose own snapshots `tb` cannot see. It names them, and `--check` lets none of them write.
import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, test } from "node:test";
import { nodeProgram } from "../conda-forge";
import { Installed, QUIET } from "./installed";
import { modules, SET_UPS } from "./set-ups";

interface Case {
  script: string;
  /** The body of a.test.mjs, or of a.test.js for Jest. */
  source: string;
  jest?: object;
  update: string;
}

const VALUE = "Number(process.env.VALUE)";
const EXPECT = `test("a", () => { expect(${VALUE}).toMatchSnapshot(); });`;

const CASES: Record<string, Case> = {
  AVA: {
    script: "ava --timeout=5m",
    source: `import test from "ava";\ntest("a", (t) => { t.snapshot(${VALUE}); });`,
    update: "--update-snapshots",
  },
  Bun: {
    script: "bun test",
    source: `import { expect, test } from "bun:test";\n${EXPECT}`,
    update: "--update-snapshots",
  },
  Deno: {
    script: "deno test -A --no-check --no-lock",
    source: `Deno.test("a", async (t) => { await t.assertSnapshot(${VALUE}); });`,
    update: "--update-snapshots",
  },
  tap: {
    script: "tap --disable-coverage --allow-empty-coverage --timeout=300",
    source: `import t from "tap";\nt.matchSnapshot(${VALUE}, "a");`,
    update: "--snapshot",
  },
  Rstest: { script: "rstest", source: `import { expect, test } from "@rstest/core";\n${EXPECT}`, update: "-u" },
  "jest-light-runner": {
    // A script's own CI=false must not let it write.
    script: `CI=false ${nodeProgram(24)} ${join(modules, "jest/bin/jest.js")}`,
    source: EXPECT,
    jest: { runner: "jest-light-runner" },
    update: "-u",
  },
  "jest-jasmine2": {
    script: `node ${join(modules, "jest/bin/jest.js")}`,
    source: EXPECT,
    jest: { testRunner: "jest-jasmine2", setupFilesAfterEnv: ["test-better/jest"] },
    update: "-u",
  },
  "jest-specific-snapshot": {
    script: `node ${join(modules, "jest/bin/jest.js")}`,
    source: `require("jest-specific-snapshot");\ntest("a", () => { expect(${VALUE}).toMatchSpecificSnapshot("a.shot"); });`,
    jest: {},
    update: "-u",
  },
};

describe("snapshots out of reach", { concurrency: 2 }, () => {
  for (const [name, { script, source, jest, update }] of Object.entries(CASES)) {
    test(`${name} is named, writes nothing under --check, and the way out works`, async () => {
      await using project = new Installed(
        { ...SET_UPS["Jest, CommonJS"], files: {}, plainFolder: true },
        {
          "package.json": JSON.stringify({ scripts: { test: script }, jest: jest && { transform: {}, ...jest } }),
          ".gitignore": ".tap\nnode_modules\n",
          [jest ? "a.test.js" : "a.test.mjs"]: source,
        },
      );
      const type = async (code: number, line: string, value = "1") => {
        const result = await project.start(["sh", "-c", line], { VALUE: value, TB: project.bin });
        assert.equal(result.code, code, `${line}\n${result.output}`);
        return result.output;
      };
      const commit = "git add . && git -c user.name=check -c user.email=check@localhost commit -qm Snapshots";
      await type(0, `git init -q && ${commit}`);
      const summary = await type(1, 'node "$TB" test --check');
      assert.match(summary, new RegExp(`^${name} keeps its snapshots out of tb's reach.*\n.*\`${update}\``, "m"));
      assert.doesNotMatch(summary, /0 changed|test-better\/jest|TB_RUN_DIR/);
      assert.equal(await type(0, "git status --porcelain"), "");

      await type(0, `npm test -- ${update} && ${commit}`);
      assert.doesNotMatch(await type(0, 'node "$TB" test'), /0 changed/);
      await type(0, `npm test -- ${update}`, "2");
      const [, files = ""] = /`(--files .*?)`/.exec(summary) ?? [];
      assert.match(await type(1, `node "$TB" diff --check ${files}`), /- 1\n.*\+ 2\n/);
    });
  }
});

const CHILDREN = `import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { assertInlineSnapshot } from "test-better";

test("a", () => {
  const script = 'require("test-better").assertInlineSnapshot(1, "2")';
  const { status } = spawnSync(process.env.NODE, ["-e", script], { env: { ...process.env, CI: "1" } });
  const deno = spawnSync(process.env.DENO, ["eval", "console.log(/test-better/.test(process.env.NODE_OPTIONS))"], { encoding: "utf8" });
  writeFileSync("seen.json", JSON.stringify([status, deno.status, deno.stdout.trim()]));
  assertInlineSnapshot(1, "1");
});`;

for (const [script, head] of Object.entries({
  "node --test": 'import { test } from "node:test";',
  "ava --timeout=5m": 'import ava from "ava";\nconst test = (name, run) => ava(name, (t) => { run(); t.pass(); });',
  "bun test --timeout=300000": 'import { test } from "bun:test";',
  "deno test -A --no-check --no-lock": "const { test } = Deno;",
  "tap --disable-coverage --allow-empty-coverage --timeout=300":
    'import t from "tap";\nconst test = (name, run) => { run(); t.pass(name); };',
})) {
  test(`under \`${script}\` the tests report, and what they start runs as it would without tb`, async () => {
    await using project = new Installed(
      { ...SET_UPS["Jest, CommonJS"], files: {}, plainFolder: true },
      { "package.json": JSON.stringify({ scripts: { test: script } }), "a.test.mjs": `${head}\n${CHILDREN}` },
    );
    const env = { ...QUIET, NODE: process.execPath, DENO: join(modules, ".bin/deno") };
    assert.equal((await project.start(["npm", "test"], env)).code, 0);
    const plain = JSON.parse(project.text("seen.json"));
    assert.equal(plain[0], 1);
    const { code, output } = await project.start([process.execPath, project.bin, "test"], env);
    assert.deepEqual([code, /Snapshots: 1 passed/.test(output)], [0, true], output);
    assert.deepEqual(JSON.parse(project.text("seen.json")), plain);
  });
}

test("Bun and Deno start with the preload in NODE_OPTIONS, as they do in a script's earlier step", async () => {
  const script = `bun -e "console.log(40 + 1)" && deno eval "console.log(40 + 2)"`;
  await using project = new Installed(SET_UPS["Jest, CommonJS"], {
    "package.json": JSON.stringify({ scripts: { test: script } }),
  });
  const { code, output } = await project.tb("test");
  assert.deepEqual([code, /^41\n42$/m.test(output)], [0, true], output);
});
