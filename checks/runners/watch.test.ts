import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { extname } from "node:path";
import { describe, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { markedSource } from "../../test/project/marked-source";
import { cleanEnv } from "../../test/project/temp-project";
import { loader } from "./fixture";
import { Installed, QUIET } from "./installed";
import { type Command, node, SET_UPS, type SetUp } from "./set-ups";

const replacing =
  (word: string, ...words: string[]) =>
  (run: Command) =>
    run.flatMap((each) => (each === word ? words : each)) as Command;
const adding =
  (...flags: string[]) =>
  (run: Command) =>
    [...run, ...flags] as Command;

const WATCHERS: Array<[title: string, setUp: string, watch: (run: Command) => Command]> = [
  ["Vitest", "Vitest, forks", replacing("run", "watch")],
  ["Vitest without isolation", "Vitest, no isolation, .mts", replacing("run", "watch")],
  ["Vitest 5", "Vitest 5, forks", replacing("run", "watch")],
  ["Jest in one process", "Jest, babel-jest", adding("--watchAll", "--no-watchman", "--runInBand")],
  ["Jest with workers", "Jest, CommonJS", adding("--watchAll", "--no-watchman", "--maxWorkers=2")],
  ["Mocha", "Mocha, CommonJS", adding("--watch")],
  ["node --test --watch", "node:test, ESM", replacing("--test", "--test", "--watch")],
  ["node --watch", "node:test, CommonJS", () => node("--watch", "src/main.test.js")],
];

function sources(setUp: SetUp) {
  const { ending, importEnding = "", syntax } = setUp;
  const load = loader(setUp);
  const exporting = (name: string) => (syntax === "import" ? `export const ${name}` : `exports.${name}`);
  const head = `${setUp.test(load)}\n${load("{ value }", `./value${importEnding}`)}`;
  const library = load("{ assertInlineSnapshot, assertSnapshot }", "test-better");
  const common = `${head}\n${load("{ contract }", `./contract${importEnding}`)}`;
  const logs = (what: string) =>
    `test("end", () => { process.getBuiltinModule("node:fs").appendFileSync(process.env.RUNS, ${what} + "\\n"); });`;
  return {
    names: { main: `src/main.test${ending}`, contract: `src/contract${ending}`, value: `src/value${ending}` },
    value: (n: number) => `${exporting("value")} = ${n};\n`,
    contract: markedSource(`${library}
${exporting("contract")} = (test, value) => {
  test("shared", () => { assertInlineSnapshot(value«, ´2´»); });
};
`),
    main: (edition: string) =>
      markedSource(`${common}\n${library}\n${edition === "longer" ? "// One\n// Two\n" : ""}
test("inline", () => { assertInlineSnapshot(value«, ´2´»); });
test("named", () => { assertSnapshot(value, "value"); });
contract(test, value);
${logs(`"main ${edition} " + value`)}
`),
    second: { [`src/second.test${ending}`]: `${common}\ncontract(test, value);\n${logs(`"second " + value`)}\n` },
  };
}

describe("a rerun in watch mode replaces patches, and sees no conflict with the run before", { concurrency: 2 }, () => {
  for (const [title, name, watch] of WATCHERS) {
    test(title, async () => {
      const setUp = SET_UPS[name];
      const { names, value, contract, main, second } = sources(setUp);
      await using project = new Installed(setUp, {
        ...second,
        [names.main]: main("first").before,
        [names.contract]: contract.before,
        [names.value]: value(1),
      });
      project.write({ "runs.log": "" });
      const [program, ...args] = watch(setUp.run);
      const env = cleanEnv({ ...QUIET, RUNS: project.path("runs.log") });
      const watcher = spawn(program, args, { cwd: project.path(project.folder), env, detached: true });
      let output = "";
      for (const stream of [watcher.stdout, watcher.stderr]) {
        stream.on("data", (text) => {
          output += text;
        });
      }

      /** Saves files and waits for the reruns. A watcher misses a save that comes before it is ready. */
      async function rerun(files: Record<string, string>, ...ends: string[]) {
        const wanted = ends.filter((end) => title !== "node --watch" || !end.startsWith("second"));
        const from = Object.keys(files).length > 0 ? project.read("runs.log").length : 0;
        for (let tick = 0; !wanted.every((end) => project.read("runs.log").includes(`${end}\n`, from)); tick++) {
          assert.ok(tick < 1800, `no run ended in ${wanted}:\n${output}`);
          if (tick % 450 === 0) project.save(files);
          await setTimeout(100);
        }
        return (await project.pending()).map((patch) => patch.new);
      }

      /** Waits out the reruns that nobody asked for. A save in the middle of one can show a conflict that is none. */
      async function idle() {
        const activity = () => output + project.read("runs.log");
        for (let seen = ""; seen !== activity(); await setTimeout(4000)) seen = activity();
      }

      try {
        assert.deepEqual(await rerun({}, "main first 1", "second 1"), ["1", "1", "1"], output);
        assert.deepEqual(await rerun({ [names.value]: value(2) }, "main first 2", "second 2"), ["2", "2", "2"], output);
        assert.deepEqual(
          await rerun({ [names.main]: main("longer").before }, "main longer 2"),
          ["2", "2", "2"],
          output,
        );
        assert.doesNotMatch(output, /no patch was saved|conflict|two values|different values/);

        const accepted = await project.tb("accept");
        assert.equal(accepted.code, 0, accepted.output);
        assert.equal(project.text(names.main), main("longer").after);
        assert.equal(project.text(names.contract), contract.after);
        await idle();

        assert.deepEqual(
          await rerun({ [names.value]: value(3) }, "main longer 3", "second 3"),
          ["3", "3", "3"],
          output,
        );
        assert.deepEqual(await rerun({ [names.value]: value(2) }, "main longer 2", "second 2"), [], output);
      } finally {
        const ended = watcher.exitCode === null && once(watcher, "close");
        if (ended) process.kill(-watcher.pid, "SIGKILL");
        await ended;
      }
    });
  }
});

test("a patch is no file that Jest watches, or each failure would start the next run", async () => {
  const setUp = SET_UPS["Jest, CommonJS"];
  const { names, value, contract, main } = sources(setUp);
  const files = { [names.main]: main("first").before, [names.contract]: contract.before, [names.value]: value(1) };
  await using project = new Installed(setUp, files);
  await project.runTests({ RUNS: project.path("runs.log") });
  const { configs } = JSON.parse((await project.runTests({}, "--showConfig")).stdout);
  const written = readdirSync(project.path(`${project.folder}/.pending`));
  assert.equal((await project.pending()).length, 3);
  assert.deepEqual(
    written.filter((name) => configs[0].moduleFileExtensions.includes(extname(name).slice(1))),
    [],
  );
});
