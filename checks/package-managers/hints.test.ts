// The commands in the messages are copied from the output and typed, in a project of each package manager.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { test } from "node:test";
import { devDependencies, version } from "../../package.json";
import { packed } from "../../test/project/packed";
import { manifest, Shell, usingRegistry, YARN_1 } from "./main-job";

interface SetUp {
  /** The lines that make the project. `TARBALL` is a variable of their shell. */
  install: string;
  files?: Record<string, string>;
  /** The package with the tests, if it is not the root. */
  folder?: string;
  runTests: string;
  tb: string;
  /** The first word of the user agent that the tests see, which shows what `tb test` ran. */
  agent: string;
  /** Whether to type the hint that adds a package too, which is the same in all of a manager's set-ups. */
  adds?: boolean;
  /** The folder of the manager's command, if it is not the usual one. */
  bin?: string;
}

const NODE = { "package.json": manifest({}) };
const NODE_MODULES = { ".yarnrc.yml": "nodeLinker: node-modules\n" };
const YARN = { install: 'yarn add --dev "$TARBALL"', runTests: "yarn test", tb: "yarn tb", agent: "yarn" };
const BUN = { install: 'bun add --dev "$TARBALL"', tb: "bun run tb", agent: "bun" };
const DENO = {
  install:
    'mkdir -p vendor/test-better && tar -xzf "$TARBALL" --strip-components=1 -C vendor/test-better && deno install',
  tb: "deno run -A ../node_modules/test-better/bin/tb.js",
  agent: "deno",
};
const denoFiles = (config: object) => ({
  "package.json": JSON.stringify({
    devDependencies: { "test-better": version, "@types/node": devDependencies["@types/node"] },
  }),
  "deno.json": JSON.stringify({ links: ["./vendor/test-better"], ...config }),
});

const SET_UPS: Record<string, SetUp> = {
  npm: {
    files: NODE,
    install: 'npm install --save-dev "$TARBALL"',
    runTests: "npm test",
    tb: "npx tb",
    agent: "npm",
    adds: true,
  },
  "pnpm, after pnpm init": {
    // It pins the newest release, which pnpm would then download. The check keeps to the one of its lockfile.
    install:
      'V=$(pnpm --version) && pnpm init && sed -i -E "s/[0-9]{2}\\.[0-9]+\\.[0-9]+/$V/" package.json && ' +
      'pnpm add --save-dev "$TARBALL" && sed -i \'s/"test": .*/"test": "node --test"/\' package.json',
    runTests: "pnpm test",
    tb: "pnpm exec tb",
    agent: "pnpm",
    adds: true,
  },
  "Yarn, Plug'n'Play": { ...YARN, files: NODE, adds: true },
  "Yarn, node_modules, installed at the workspace's root alone": {
    ...YARN,
    files: { ...NODE_MODULES, "package.json": manifest({ workspaces: ["a"] }), "a/package.json": manifest({}) },
    folder: "a",
    tb: "yarn run -T tb",
  },
  "Yarn 1, at a workspace's root": {
    ...YARN,
    files: {
      "package.json": manifest({ workspaces: ["a"] }),
      "a/package.json": manifest({ name: "a", version: "1.0.0" }),
    },
    // Yarn 1 takes a tarball from its cache by name and version, and has a registry of its own.
    install:
      'echo "registry \\"$npm_config_registry\\"\n--cache-folder .cache" >.yarnrc && yarn add --dev -W "$TARBALL"',
    bin: YARN_1,
    adds: true,
  },
  "Bun, with a test script": { ...BUN, files: NODE, runTests: "bun run test" },
  "Bun, without one": { ...BUN, files: { "package.json": "{}" }, runTests: "bun test", adds: true },
  "Deno, with a test task": {
    ...DENO,
    files: denoFiles({ tasks: { test: "deno test -A" } }),
    runTests: "deno task test",
  },
  "Deno, without one": { ...DENO, files: denoFiles({}), runTests: "deno test -A", adds: true },
};

const SOURCE = `import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { assertInlineSnapshot } from "test-better";

test("sum", () => {
  const agent = process.env.npm_config_user_agent ?? navigator.userAgent;
  writeFileSync(new URL("agent.log", import.meta.url), agent.split("/")[0].toLowerCase());
  assertInlineSnapshot(1 + 2);
});
`;

const PROPERTY = `import { test } from "node:test";
import { forAll } from "test-better/property";

test("a property", () => forAll({ generate: () => 1 }, (n) => n === 1));
`;

/** A registry on the loopback address that has no package, and notes what it is asked for. */
async function emptyRegistry() {
  const asked: string[] = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.writeHead(404).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const env = { ...usingRegistry(url), YARN_UNSAFE_HTTP_WHITELIST: "127.0.0.1", NO_PROXY: "127.0.0.1" };
  return { asked, env, [Symbol.dispose]: () => server.close() };
}

function hintIn(output: string, words: string) {
  const hint = new RegExp(`\`([^\`\\n]* ${words})\``).exec(output)?.[1];
  assert.ok(hint, `no hint ends in "${words}":\n${output}`);
  return hint;
}

for (const [name, { install, files = {}, folder = ".", runTests, tb, agent, adds, bin }] of Object.entries(SET_UPS)) {
  test(`${name}: the default test command and the hints work, and fetch nothing`, async () => {
    const file = `${folder}/src/sum.test.mjs`;
    await using project = new Shell(__dirname, { ...files, [file]: SOURCE });
    if (bin) project.env.PATH = `${bin}:${project.env.PATH}`;
    await project.exits(0, install, { TARBALL: packed() });
    using registry = await emptyRegistry();
    // A folder below the root is the harder place to type in.
    const type = (code: number, line: string) => project.exits(code, `cd ${folder}/src && ${line}`, registry.env);

    const review = hintIn(await type(1, runTests), "review");
    assert.equal(review, `${tb} review`);
    // Without a terminal, review names the commands that need none.
    const [, accept] = /^ {2}(.* accept) \[filter/m.exec(await type(1, review));
    await type(0, accept);
    assert.match(project.read(file), /\(1 \+ 2, `3`\)/);

    project.edit(file, "1 + 2", "2 + 2");
    project.write({ [`${folder}/src/agent.log`]: "" });
    await type(1, hintIn(await type(1, `${tb} test --check`), "test"));
    assert.equal(project.read(`${folder}/src/agent.log`), agent);
    const undo = hintIn(await type(0, `${tb} test --accept`), "undo");
    assert.match(project.read(file), /\(2 \+ 2, `4`\)/);
    await type(0, undo);
    assert.match(project.read(file), /\(2 \+ 2, `3`\)/);
    assert.deepEqual(registry.asked, []);

    if (!adds) return;
    project.write({ [file]: PROPERTY });
    await project.exits(0, `cd ${folder} && ${hintIn(await type(1, runTests), "(?:npm:)?fast-check\\S*")}`);
    await type(0, runTests);
  });
}
