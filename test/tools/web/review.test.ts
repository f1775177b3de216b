// `tb review --web`, driven with the requests that its page makes. checks/report drives the page itself.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, watch } from "node:fs";
import { createServer } from "node:net";
import { test } from "node:test";
import { withLocks } from "../../../src/pending/lock";
import { Canvas } from "../../project/canvas";
import { NEEDS_POSIX, needsProgram } from "../../project/needs";
import { tempProject } from "../../project/temp-project";
import { changedProject, record, script, stateOf } from "../review/recorded";
import { eventually, namesIn, served } from "./served";

const PLANS =
  'for (const name of ["a", "b", "c"]) assertSnapshot({ name, plan: process.env[name] ?? (next ? "pro" : "free") }, name);';
const stored = (project, name: string) => /plan: (\w+)/.exec(project.read(`__snapshots__/a__${name}.snap.txt`))?.[1];

test("decisions are written at once, both kinds of undo take them back, and finishing ends the command", async () => {
  await using project = await changedProject(PLANS, "assertInlineSnapshot(next ? 2 : 1, `1`);");
  const before = stateOf(project);
  await using server = await served(project);
  const [group, literal] = (await server.overview()).groups.map(({ members }) => members.map((it) => it.fingerprint));
  await server.act({ action: "accept", fingerprints: group });
  assert.deepEqual([stored(project, "a"), stored(project, "c")], ["pro", "pro"]);

  const { lastDecision: first } = await server.overview();
  await server.act({ action: "reject", fingerprints: literal });
  assert.deepEqual(await project.pending(), []);
  // A tab that has not seen the later decision must not take it back.
  assert.match((await server.act({ action: "undo", decision: first })).message, /Nothing was undone/);
  assert.deepEqual(await project.pending(), []);
  await server.act({ action: "undo", decision: (await server.overview()).lastDecision });
  assert.equal((await project.pending()).length, 1);

  await server.act({ action: "accept", fingerprints: literal });
  assert.match(project.read("a.js"), /: 1, `2`\)/);
  await server.act({ action: "finish" });
  assert.equal(await server.ended, 0);
  assert.match(server.stdout, /Accepted 4 patches\./);
  await project.tb("undo");
  assert.deepEqual(stateOf(project), before);
});

test("accepting a group approves its edit for other snapshots only if the page showed all of it", async () => {
  await using project = await changedProject(
    PLANS,
    'assertSnapshot({ name: "d", plan: next ? "pro" : "free", seats: next ? 9 : 1 }, "d");',
  );
  await using server = await served(project);
  const fingerprints = (await server.overview()).groups[0].members.map((it) => it.fingerprint);
  for (const wasRead of [false, true]) {
    await server.act({ action: "accept", fingerprints, wasRead });
    const { groups, lastDecision } = await server.overview();
    assert.match(groups[0].headline, /1 → 9/);
    assert.equal(groups[0].headline.includes("free → pro"), !wasRead);
    await server.act({ action: "undo", decision: lastDecision });
  }
});

test("only the value that was shown is accepted, whether or not the server has seen the newer one", async () => {
  await using project = await changedProject(PLANS);
  await using server = await served(project);
  const [a, b, c] = await Promise.all(["a", "b", "c"].map((name) => server.fingerprint(name)));
  await record(project, { NEXT: "1", a: "unseen" });
  assert.equal((await server.act({ action: "accept", fingerprints: [a] })).isWarning, true);
  await record(project, { NEXT: "1", a: "unseen", b: "followed" });
  await server.follow((overview) => overview.groups.length === 3);
  const { message } = await server.act({ action: "accept", fingerprints: [a, b, c] });
  assert.match(message, /^Accepted.*"c"; 2 patches had been replaced/);
  assert.deepEqual([stored(project, "a"), stored(project, "b"), stored(project, "c")], ["free", "free", "pro"]);

  await server.act({ action: "finish" });
  assert.equal(await server.ended, 1);
});

test("a decision waits for the lock of another tb", async () => {
  await using project = await changedProject(PLANS);
  await using server = await served(project);
  const [folder, fingerprint] = [project.path(".pending"), await server.fingerprint("a")];
  // This process takes the lock, and keeps it by writing its ticket again.
  const ticket = withLocks([folder], () => readdirSync(folder).find((name) => name.startsWith(".lock-")));
  project.write({ [`.pending/${ticket}`]: "" });
  let tries = 0;
  const watcher = watch(folder, (_, name) => name?.startsWith(".lock-") && tries++);
  const answer = server.act({ action: "accept", fingerprints: [fingerprint] });
  await eventually(() => tries > 10).finally(() => watcher.close());
  assert.equal(stored(project, "a"), "free");
  rmSync(project.path(`.pending/${ticket}`));
  await answer;
  assert.equal(stored(project, "a"), "pro");
});

test("it starts with nothing, follows patches as they come and go, and keeps a refused one with its reason", async () => {
  await using project = await changedProject(PLANS);
  await project.tb("reject");
  await using server = await served(project);
  assert.deepEqual((await server.overview()).groups, []);
  await record(project, { NEXT: "1" });
  await server.follow((overview) => namesIn(overview)[0] === "a b c");
  await project.tb("accept", "b");
  await server.follow((overview) => namesIn(overview)[0] === "a c");

  project.edit("__snapshots__/a__a.snap.txt", "free", "edited");
  await server.act({ action: "accept", fingerprints: [await server.fingerprint("a")] });
  assert.equal(stored(project, "a"), "edited");
  assert.match((await server.overview()).groups[0].members[0].refusal, /a__a\.snap\.txt/);
});

test("pictures with the same changed pixels are one decision on every screen, and broken ones can be decided", async () => {
  const page = (height: number, top: number, colour: number) =>
    new Canvas(40, height, (x, y) => ((x * y * height) << 8) | 0xff).paint(3, top, 5, 5, () => colour);
  const [RED, BLUE] = [0xff0000ff, 0x0000ffff];
  const files = {
    "home.png": [page(30, 0, RED).png(), page(30, 0, BLUE).png()],
    "shop.png": [page(90, 50, RED).png(), page(90, 50, BLUE).png()],
    "stray.png": [
      page(30, 0, RED).png(),
      page(30, 0, BLUE)
        .paint(39, 29, 1, 1, () => 0x010101ff)
        .png(),
    ],
    "broken.png": [page(30, 0, RED).png(), Buffer.from([0, 255, 1])],
  };
  const calls = Object.keys(files).map(
    (name) => `assertFileSnapshot(require("fs").readFileSync("new/${name}"), "${name}");`,
  );
  await using project = await tempProject({ "a.js": script(...calls) });
  for (const [name, [before, after]] of Object.entries(files))
    project.write({ [name]: before, [`new/${name}`]: after });
  await record(project);

  assert.match((await project.tb("review")).stdout, /4 patches in 3 decisions.*25 pixels changed, in 2 snapshots/s);
  const { groups } = JSON.parse((await project.tb("report", "--json")).stdout);
  assert.deepEqual(
    groups.map((ids) => ids.length),
    [2, 1, 1],
  );
  await using server = await served(project);
  const overview = await server.follow(({ groups }) => groups.length === 3);
  assert.deepEqual(namesIn(overview).sort(), ["broken.png", "home.png shop.png", "stray.png"]);

  const broken = await server.fingerprint("broken.png");
  const { pictures } = await server.get(`change/${broken}`);
  assert.match(pictures.after.problem, /is broken/);
  assert.deepEqual((await server.request(pictures.before.path)).bytes, files["broken.png"][0]);
  await server.act({
    action: "accept",
    fingerprints: [broken, ...overview.groups[0].members.map((it) => it.fingerprint)],
  });
  for (const [name, sides] of Object.entries(files))
    assert.deepEqual(project.bytes(name), sides[name === "stray.png" ? 0 : 1]);
});

test(
  "with --base, accepting marks a change as read, rejecting puts it back, and a range takes neither",
  needsProgram("git"),
  async () => {
    const entries = (a: string, b: string) =>
      `// Jest Snapshot v1\n\nexports[\`a 1\`] = \`${a}\`;\n\nexports[\`b 1\`] = \`${b}\`;\n`;
    const file = "__snapshots__/a.test.js.snap";
    await using project = await tempProject({ [file]: entries("one", "two"), ".gitignore": "node_modules\n" });
    const git = (...args: string[]) =>
      project.run("git", ["-c", "user.name=test", "-c", "user.email=test@test.invalid", ...args]);
    await git("init");
    for (const text of [entries("one", "two"), entries("first", "second")]) {
      project.write({ [file]: text });
      await git("add", ".");
      await git("commit", "--no-gpg-sign", "-m", "snapshots");
    }
    await using range = await served(project, ["review", "--web", "--no-open", "--base", "HEAD~1..HEAD"]);
    assert.equal(
      (await range.act({ action: "reject", fingerprints: [await range.fingerprint("a 1")] })).isWarning,
      true,
    );
    assert.equal(project.read(file), entries("first", "second"));

    await using server = await served(project, ["review", "--web", "--no-open", "--base", "HEAD~1"]);
    assert.match(
      (await server.act({ action: "accept", fingerprints: [await server.fingerprint("a 1")] })).message,
      /read/,
    );
    await server.act({ action: "reject", fingerprints: [await server.fingerprint("b 1")] });
    assert.equal(project.read(file), entries("first", "two"));
    await server.get("pulse");
    assert.deepEqual((await server.overview()).groups, []);
  },
);

test(
  "tb test --review --web opens the browser, the editor and the diff tool that the user named",
  NEEDS_POSIX,
  async () => {
    await using project = await changedProject(PLANS);
    project.write({ "note.js": 'require("fs").appendFileSync("notes", `${process.argv.slice(2).join(" ")}\\n`);' });
    const note = (word: string) => `"${process.execPath}" note.js ${word}`;
    const env = { NEXT: "1", BROWSER: note("browser"), EDITOR: note("editor"), TB_DIFF_TOOL: note("diff") };
    await using server = await served(project, ["test", "--review", "--web", "--", process.execPath, "a.js"], env);
    const noted = (pattern: RegExp) => eventually(() => project.exists("notes") && pattern.exec(project.read("notes")));
    assert.equal((await noted(/^browser (.*)\n/m))[1], server.address);
    const fingerprint = await server.fingerprint("a");
    await server.act({ action: "edit", fingerprint });
    assert.equal((await noted(/^editor (.*)\n/m))[1], `+3 ${project.path("a.js")}`);
    await eventually(async () => !(await server.act({ action: "compare", fingerprint })).isWarning);
    const [, newFile] = await noted(/^diff \S+ (\S+)\n/m);
    assert.match(readFileSync(newFile, "utf8"), /plan: pro/);

    await server.act({
      action: "accept",
      fingerprints: (await server.overview()).groups[0].members.map((it) => it.fingerprint),
    });
    await server.act({ action: "finish" });
    assert.deepEqual([await server.ended, existsSync(newFile)], [0, false]);
  },
);

test("wrong flags and a port that is taken are named before anything runs", async () => {
  await using project = await tempProject();
  const taken = createServer().listen(0, "127.0.0.1");
  await once(taken, "listening");
  const { port } = taken.address() as { port: number };
  try {
    for (const [args, code, message] of [
      [["review", "--port", "1"], 2, /--port works only with --web/],
      [["review", "--web", "--port", "70000"], 2, /--port takes a number/],
      [["test", "--web"], 2, /--web works only with --review/],
      [["review", "--web", "--no-open", "--port", `${port}`], 1, /another program is using it.*--port/],
    ] as const) {
      const result = await project.tb(...args);
      assert.deepEqual([result.code, result.stdout], [code, ""]);
      assert.match(result.stderr, message);
    }
  } finally {
    taken.close();
  }
});
