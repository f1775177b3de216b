// Files as editors, git and Windows save them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { acceptAll, batchProject, runBatch, spelled } from "../inline/batch";

const utf16 = (text: string) => Buffer.from(text, "utf16le");
const utf32 = (text: string) => Buffer.from(Uint32Array.from([...text], (each) => each.codePointAt(0)).buffer);

const READABLE: Record<string, (text: string) => Buffer> = {
  clean: (text) => Buffer.from(text),
  bom: (text) => Buffer.from(`\ufeff${text}`),
  crlf: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  cr: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  utf16le: (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  utf16be: (text) => utf16(`\ufeff${text}`).swap16(),
};
const UNREADABLE: Record<string, [(text: string) => Buffer, RegExp]> = {
  "utf16-unmarked": [utf16, /UTF-16 without a byte-order mark; save it as UTF-8/],
  utf32: [(text) => utf32(`\ufeff${text}`), /UTF-32; save it as UTF-8/],
};
const latin1 = (text: string) => Buffer.from(text, "latin1");
const each = <T>(forms: Record<string, T>, make: (name: string, form: T) => Record<string, string | Buffer>) =>
  Object.assign({}, ...Object.entries(forms).map(([name, form]) => make(name, form)));

const snapshotOf = (name: string) => `__snapshots__/${name}__n.snap.txt`;
const snapshot = (name: string, body: string) => `---\nsource: ${name}.js\nname: n\nformat: text\n---\n${body}\n`;
const asserting = (name: string) => ({ [`${name}.js`]: 'assertSnapshot(require("./value.json"), "n");\n' });
const passing = (names: string[]) => Object.fromEntries(names.map((name) => [name, []]));

test("a snapshot file passes however it is saved, still sees a change, and is updated in its own form", async () => {
  const forms = {
    ...READABLE,
    "no-final-newline": (text) => Buffer.from(text.trimEnd()),
    "blank-end": (text) => Buffer.from(`${text}\n\n`),
  };
  const scripts = Object.keys(forms).map((name) => `${name}.js`);
  await using project = await batchProject({
    ...each(forms, (name, save) => ({ ...asserting(name), [snapshotOf(name)]: save(snapshot(name, "café\nb")) })),
    "value.json": '"café\\nb"',
  });
  assert.deepEqual(await runBatch(project, scripts, "new"), passing(scripts));
  project.write({ "value.json": '"cafè\\nb"' });
  for (const [message] of Object.values(await runBatch(project, scripts, "new")))
    assert.match(message, /- café\n.*\+ cafè\n/);
  // The patch holds for a checkout with other line endings too.
  project.write({ [snapshotOf("blank-end")]: READABLE.crlf(`${snapshot("blank-end", "café\nb")}\n\n`) });
  assert.equal((await project.tb("accept")).code, 0);
  for (const [name, save] of Object.entries(READABLE))
    assert.deepEqual(project.bytes(snapshotOf(name)), save(snapshot(name, "cafè\nb")), name);
});

test("a snapshot file that cannot be read is an error that names the cause, and no update overwrites it", async () => {
  const forms = {
    ...UNREADABLE,
    "windows-1252": [latin1, /its encoding is not UTF-8/],
    empty: [() => "", /it is empty/],
    newer: [(text) => text.replace("name:", "version: 2\nname:"), /version 2.*upgrade test-better/],
  } as typeof UNREADABLE;
  await using project = await batchProject({
    ...each(forms, (name, [save]) => ({ ...asserting(name), [snapshotOf(name)]: save(snapshot(name, "café")) })),
    "value.json": '"café"',
  });
  const results = await runBatch(
    project,
    Object.keys(forms).map((name) => `${name}.js`),
    "always",
  );
  for (const [name, [, cause]] of Object.entries(forms)) {
    assert.ok(results[`${name}.js`][0].startsWith(`cannot read the snapshot file ${snapshotOf(name)}: `), name);
    assert.match(results[`${name}.js`][0], cause);
  }
  assert.equal(project.changes(), "");
});

test("merge-conflict markers are named, and an update repairs the file", async () => {
  const conflict = "<<<<<<< HEAD\nours\n=======\ntheirs\n>>>>>>> topic";
  const files = {
    [snapshotOf("body")]: snapshot("body", conflict),
    [snapshotOf("whole")]:
      `<<<<<<< HEAD\n${snapshot("whole", "ours")}=======\n${snapshot("whole", "theirs")}>>>>>>> topic\n`,
    "plain.txt": conflict,
  };
  const scripts = ["body.js", "whole.js", "plain.js"];
  await using project = await batchProject({
    ...files,
    ...asserting("body"),
    ...asserting("whole"),
    "plain.js": 'assertFileSnapshot("ours", "plain.txt");',
    "value.json": '"ours"',
  });
  for (const [message] of Object.values(await runBatch(project, scripts, "new")))
    assert.match(message, /merge-conflict markers/);
  assert.equal((await project.tb("accept", "body.js")).code, 0);
  await runBatch(project, scripts.slice(1), "always");
  assert.deepEqual(
    Object.keys(files).map((file) => project.read(file)),
    [snapshot("body", "ours"), snapshot("whole", "ours"), "ours"],
  );
});

test("a plain file is compared byte for byte, and the failure names a converted one", async () => {
  const { clean: _, ...forms } = { ...READABLE, latin1 } as typeof READABLE;
  await using project = await batchProject(
    each(forms, (name, save) => ({
      [`${name}.js`]: `assertFileSnapshot("é\\n", "${name}.txt");`,
      [`${name}.txt`]: save("é\n"),
    })),
  );
  const results = await runBatch(
    project,
    Object.keys(forms).map((name) => `${name}.js`),
    "no",
  );
  for (const [name, [message]] of Object.entries(results)) {
    assert.match(
      message,
      /^(utf16|latin1)/.test(name) ? /encoding is not UTF-8/ : /only line endings or a byte-order mark differ/,
    );
  }
});

test("a source file that is saved in another form after the run keeps that form, or is refused by its encoding", async () => {
  const source = (literal: string) => spelled(`// café\ninline("a\\n\\xe9"${literal});\n`);
  const forms = { ...READABLE, latin1, ...each(UNREADABLE, (name, [save]) => ({ [name]: save as never })) };
  await using project = await batchProject(each(forms, (name) => ({ [`${name}.js`]: source("") })));
  await runBatch(
    project,
    Object.keys(forms).map((name) => `${name}.js`),
    "pending",
  );
  project.write(each(forms as typeof READABLE, (name, save) => ({ [`${name}.js`]: save(source("")) })));
  const { outcomes } = await acceptAll(project);
  for (const [name, save] of Object.entries(READABLE))
    assert.deepEqual(project.bytes(`${name}.js`), save(source(", `\n  a\n  é\n`")), name);
  assert.deepEqual(project.bytes("latin1.js"), latin1(source(", `\n  a\n  \\xe9\n`")));
  for (const [name, [save, cause]] of Object.entries(UNREADABLE)) {
    assert.match(outcomes.find(({ source }) => source === `${name}.js`).reason, cause);
    assert.deepEqual(project.bytes(`${name}.js`), save(source("")));
  }
});

test("a source file in a code page keeps its bytes, and what the runner misreads is refused", async () => {
  const good = (literal: string) =>
    latin1(spelled(`// caf\xe9 \x80\x85\ninline("\\xe9\\u{1d4b3}"${literal}); // \x93\xfa\n`));
  const files = {
    "comment.js": good(""),
    "literal.js": latin1(spelled('inline("\\xe9", "\xe9");\n')),
    "stray.js": Buffer.concat([latin1("// \xe9\n"), Buffer.from(spelled("// 日本語\ninline(1);\ninline(2);\n"))]),
    "value.js": latin1(spelled('inline({ name: "Zo\xeb" });\n')),
    "columns.js": Buffer.concat([
      latin1("// \xe9\n"),
      Buffer.from(spelled('"日本語日本語日本語日本語"; inline(1); inline(2);\n')),
    ]),
  };
  await using project = await batchProject(files);
  const results = await runBatch(project, Object.keys(files), "pending");
  for (const name of ["literal.js", "value.js", "columns.js"]) assert.match(results[name][0], /encoding is not UTF-8/);
  assert.equal((await acceptAll(project)).outcomes.length, 3);
  assert.ok(project.read("stray.js").endsWith(spelled("inline(1, `1`);\ninline(2, `2`);\n")));
  assert.deepEqual(project.bytes("comment.js"), good(", `\\xe9\\u{1d4b3}`"));
  assert.deepEqual(await runBatch(project, ["comment.js"], "no"), passing(["comment.js"]));
});

test("the settings in package.json hold however it is saved, or its cause is named", async () => {
  const manifest = '{\n  "author": "Zoë",\n  "test-better": { "snapshotDir": "kept" }\n}\n';
  const broken = {
    ...UNREADABLE,
    "cut-off": [(text) => text.slice(0, -4), /JSON/],
    "code-page-in-settings": [(text) => latin1(text.replace("kept", "gardé")), /not UTF-8/],
  } as typeof UNREADABLE;
  const readable = { ...READABLE, latin1 };
  // Node itself reads package.json to load a .js file, but not a .cjs one.
  const packageWith = (name: string, bytes: Buffer) => ({
    [`${name}/package.json`]: bytes,
    [`${name}/a.cjs`]: 'assertSnapshot(1, "n");',
  });
  await using project = await batchProject({
    ...each(readable, (name, save) => packageWith(name, save(manifest))),
    ...each(broken, (name, [save]) => packageWith(name, save(manifest))),
  });
  const results = await runBatch(
    project,
    Object.keys({ ...readable, ...broken }).map((name) => `${name}/a.cjs`),
    "always",
  );
  assert.deepEqual(
    project.changes().match(/(?<=^added ).*/gm),
    Object.keys(readable)
      .map((name) => `${name}/kept/a__n.snap.txt`)
      .sort(),
  );
  for (const [name, [, cause]] of Object.entries(broken)) {
    assert.match(results[`${name}/a.cjs`][0], /package\.json/);
    assert.match(results[`${name}/a.cjs`][0], cause);
  }
});

test("a long snapshot is compared as a short one is", async () => {
  const long = "line\n".repeat(20_000);
  const stored: Record<string, [string | Buffer, boolean]> = {
    same: [snapshot("same", `${long}é`), true],
    crlf: [READABLE.crlf(snapshot("crlf", `${long}é`)), true],
    other: [snapshot("other", `${long}è`), false],
    longer: [snapshot("longer", `${long}é!`).trimEnd(), false],
    format: [snapshot("format", `${long}é`).replace("text", "yaml"), false],
    latin1: [latin1(snapshot("latin1", `${long}é`)), false],
  };
  await using project = await batchProject({
    ...each(stored, (name, [content]) => ({ ...asserting(name), [snapshotOf(name)]: content })),
    "value.json": JSON.stringify(`${long}é`),
  });
  const results = await runBatch(
    project,
    Object.keys(stored).map((name) => `${name}.js`),
    "no",
  );
  for (const [name, [, passes]] of Object.entries(stored))
    assert.equal(results[`${name}.js`].length === 0, passes, name);
});
