// `tb accept` is killed, and denied, at each of its calls of the file system in turn.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { describe, test } from "node:test";
import { runWith, WRITES } from "../../test/pending/faults";
import { contents, recordedProject, restorer } from "./scene";

async function scene() {
  const project = await recordedProject();
  const restore = restorer(project);
  const before = contents(project);
  const patches = await project.pending();
  const { stderr, code } = await runWith(project, { what: "log" }, ["tb", "accept"]);
  const calls = stderr.match(/(?<=^call ).*/gm);
  const after = contents(project);
  assert.deepEqual([code, patches.length], [0, 6]);
  const halves = [after["a.js"].replace(/`\xc3\xa9`/, '"old"'), before["a.js"].replace('"old"', "`\xc3\xa9`")];
  const finished = new Set<string>();

  /** Every file is whole, a patch is only gone once it is applied, and another accept does the rest. */
  async function checkAfter(call: string, mayBeOnePatch = false) {
    const now = contents(project);
    const left = fs.readdirSync(project.path(".pending"));
    for (const file of Object.keys(after)) {
      // Where one of a file's two patches cannot be read, the other still applies.
      const whole = [before[file], after[file], ...(mayBeOnePatch && file === "a.js" ? halves : [])];
      assert.ok(whole.includes(now[file]), `${file} after ${call}`);
    }
    for (const { id, target, kind, line } of patches) {
      const isApplied = now[target] === after[target] || (kind === "inline" && now[target] === halves[line - 2]);
      assert.ok(isApplied || left.some((name) => name.startsWith(id)), `${target} after ${call}`);
    }
    // Most calls only read, and leave what the call before them left.
    const journal =
      left.includes(".undo") &&
      fs.readdirSync(project.path(".pending/.undo")).map((name) => project.read(`.pending/.undo/${name}`).length);
    const state = JSON.stringify([now, left, journal]).replace(/(?<=\.lock-|\.tb-write-)[\w-]+/g, "");
    if (finished.has(state)) return;
    finished.add(state);
    const second = await project.tb("accept");
    assert.equal(second.code, 0, `${second.output} after ${call}`);
    assert.deepEqual(contents(project), after, call);
    assert.deepEqual(
      fs.readdirSync(project.path(".pending")).filter((name) => !name.startsWith(".")),
      [],
      call,
    );
  }
  return {
    project,
    restore,
    calls,
    checkAfter,
    isDone: () => JSON.stringify(contents(project)) === JSON.stringify(after),
  };
}

const READS = /^((exists|l?stat|fstat|realpath|readlink|access|read|readFile|readdir|close)Sync |openSync .* r$)/;

const ERRORS = [
  { what: "EIO", only: "^(?!existsSync|readdirSync|(read|close)Sync .*\\.patch)", named: /EIO/ },
  { what: "ENOSPC", only: "^(write|mkdir|fsync|rename|openSync .* (wx|a)$)", lasting: true, named: /the disk is full/ },
  { what: "EACCES", only: WRITES, lasting: true, named: /permission denied/ },
];

describe("accept under faults", { concurrency: 2 }, () => {
  test("killed at any call, accept leaves whole files, and a second one finishes", async (t) => {
    const { project, restore, calls, checkAfter } = await scene();
    await using _ = project;
    // After a call that only reads, a kill finds the disk as it was a call earlier, unless it cuts a write in half.
    const points = [...calls.entries()].filter(
      ([index, call]) => index === 0 || !READS.test(calls[index - 1]) || call.startsWith("writeSync"),
    );
    for (const [index, call] of points) {
      restore();
      const { code } = await runWith(project, { what: "kill", at: index + 1 }, ["tb", "accept"]);
      assert.equal(code, null, call);
      await checkAfter(call);
    }
    t.diagnostic(`killed at ${points.length} of ${calls.length} calls`);
  });

  for (const { named, ...fault } of ERRORS) {
    test(`${fault.what} at any call is named, and nothing is lost`, async (t) => {
      const { project, restore, calls, checkAfter, isDone } = await scene();
      await using _ = project;
      const struck = calls.filter((call) => new RegExp(fault.only).test(call));
      for (const [index, call] of struck.entries()) {
        restore();
        const { code, output } = await runWith(project, { ...fault, at: index + 1 }, ["tb", "accept"]);
        assert.doesNotMatch(output, /^\s+at /m, call);
        if (code === 0) assert.ok(isDone(), `${output} after ${call}`);
        else assert.deepEqual([code, named.test(output)], [1, true], `${output} after ${call}`);
        await checkAfter(call, /^(open|read|close)Sync .*\.patch/.test(call));
      }
      t.diagnostic(`failed at ${struck.length} calls`);
    });
  }
});
