import assert from "node:assert/strict";
import { posix, win32 } from "node:path";
import { describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { ancestors, framePaths, isInside, mappedPaths, portablePath, whyOffLimits } from "../../src/host/paths";
import { parseFrame } from "../../src/host/stack/frames";

const raw = String.raw;

test("stored paths have forward slashes on every system", () => {
  assert.equal(portablePath(raw`C:\app`, raw`C:\app\test\a.js`, win32), "test/a.js");
  assert.equal(portablePath(raw`c:\App`, "C:/app/test/a.js", win32), "test/a.js");
  assert.equal(portablePath(raw`\\host\share\app`, raw`\\host\share\app\test\a.js`, win32), "test/a.js");
  assert.equal(portablePath(raw`\\?\C:\app`, raw`C:\app\a.js`, win32), "a.js");
  assert.equal(portablePath(raw`\\host\share\app`, raw`\\?\UNC\host\share\app\a.js`, win32), "a.js");
  assert.equal(portablePath("/app", raw`/app/test/a\b.js`, posix), raw`test/a\b.js`);
});

test("a path is inside a folder only if it lies below it", () => {
  const rows = [
    [win32, raw`C:\app`, raw`c:\APP\a.js`, true],
    [win32, "C:\\", raw`C:\a.js`, true],
    [win32, raw`C:\app`, raw`\\?\C:\app\a.js`, true],
    [win32, raw`C:\app`, raw`C:\app\..a.js`, true],
    [win32, raw`C:\app`, raw`C:\app2\a.js`, false],
    [win32, raw`C:\app`, raw`D:\app\a.js`, false],
    [win32, raw`C:\app`, raw`C:\app\test/../../a.js`, false],
    [win32, raw`C:\app`, raw`\\host\share\app\a.js`, false],
    [win32, raw`\\host\share\app`, raw`\\HOST\share\app\a.js`, true],
    [win32, raw`\\host\share\app`, raw`\\host\other\app\a.js`, false],
    [win32, raw`\\host\share\app`, raw`\\other\share\app\a.js`, false],
    [posix, "/app", "/app", true],
    [posix, "/app", raw`/app/..\a.js`, true],
    [posix, "/app", "/App/a.js", false],
    [posix, "/app", "/", false],
  ] as const;
  for (const [rules, root, file, expected] of rows) assert.equal(isInside(root, file, rules), expected, file);
});

test("dependencies and git's own files are off limits under every spelling", () => {
  const why = (file: string) => whyOffLimits(raw`C:\app`, file, win32);
  for (const name of ["node_modules", "NODE_MODULES", "node_modules. ", "node_modules::$INDEX_ALLOCATION"]) {
    assert.equal(why(`C:\\app\\a\\${name}\\b.js`), "it lies in node_modules", name);
  }
  assert.equal(why("C:/app/.Git/config"), "it lies in .git");
  assert.equal(why(raw`D:\app\a.js`), "it lies outside the project");
  assert.equal(why(raw`C:\app\.github\node_modules.js`), undefined);
  assert.equal(whyOffLimits("/node_modules/app", "/node_modules/app/a.js", posix), undefined);
});

test("the folders above end at the drive or the share", () => {
  assert.deepEqual(ancestors(raw`C:\a\b`, win32), [raw`C:\a\b`, raw`C:\a`, "C:\\"]);
  assert.deepEqual(ancestors(raw`\\host\share\a`, win32), [raw`\\host\share\a`, "\\\\host\\share\\"]);
  assert.deepEqual(ancestors("/a", posix), ["/a", "/"]);
});

describe("the file of a stack frame", () => {
  const filesOf = (line: string, rules = posix) => parseFrame(line).flatMap(({ name }) => framePaths(name, rules));

  test("on Windows", () => {
    const rows = [
      [raw`at C:\app\a.js:1:2`, raw`C:\app\a.js`],
      [raw`at async Context.<anonymous> (C:\Program Files (x86)\a.js:1:2)`, raw`C:\Program Files (x86)\a.js`],
      ["at C:/app/a.ts:1:2", raw`C:\app\a.ts`],
      ["at /C:/app/a.ts:1:2", raw`C:\app\a.ts`],
      ["at file:///C:/my%20app/a.mjs?update=1:1:2", raw`C:\my app\a.mjs`],
      ["at file:///c%3A/app/a.mjs:1:2", raw`c:\app\a.mjs`],
      [raw`at file://C:\app\a.ts:1:2`, raw`C:\app\a.ts`],
      ["at file://localhost/C:/app/a.mjs:1:2", raw`C:\app\a.mjs`],
      ["at run (file://host/share/a.mjs:1:2)", raw`\\host\share\a.mjs`],
      ["at file:////host/share/a.mjs:1:2", raw`\\host\share\a.mjs`],
      [raw`at \\host\share\a.js:1:2`, raw`\\host\share\a.js`],
      [raw`at \\?\C:\app\a.js:1:2`, raw`C:\app\a.js`],
      [raw`at \\?\UNC\host\share\a.js:1:2`, raw`\\host\share\a.js`],
    ];
    for (const [line, file] of rows) assert.equal(filesOf(line, win32)[0], file, line);
  });

  test("with a % or a ? that may belong to the name", () => {
    assert.deepEqual(filesOf("at file:///a%20b.js:1:2"), ["/a b.js", "/a%20b.js"]);
    assert.deepEqual(filesOf("at file:///100%/a.js:1:2"), ["/100%/a.js"]);
    assert.deepEqual(filesOf("at /a.js?v=1:1:2"), ["/a.js?v=1", "/a.js"]);
    assert.ok(filesOf("at file:///c#/a.js?from=/b/c:1:2").includes("/c#/a.js"));
  });

  test("is none for code that is in no file", () => {
    for (const line of ["at f (node:fs:1:2)", "at Array.map (<anonymous>)", "at [eval]:1:2", "at ext:cli/a.js:1:2"]) {
      assert.deepEqual([...filesOf(line), ...filesOf(line, win32)], [], line);
    }
  });

  test("is found for any path, written as a path or as a URL", () => {
    const name = fc.string({ unit: fc.constantFrom(..."ab1 ()%#&é名"), minLength: 1 }).map((text) => `${text}x`);
    const roots = fc.constantFrom([posix, "/"] as const, [win32, "C:\\"] as const, [win32, "\\\\host\\share"] as const);
    const property = fc.property(roots, fc.array(name, { minLength: 1 }), ([rules, root], names) => {
      const file = rules.join(root, ...names);
      for (const written of [file, pathToFileURL(file, { windows: rules === win32 }).href]) {
        assert.ok(filesOf(`    at ${written}:3:4`, rules).includes(file), written);
        assert.ok(filesOf(`    at a (b) (${written}:3:4)`, rules).includes(file), written);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

test("the sources of a source map", () => {
  const onWindows = (root: string, name: string) => mappedPaths(raw`C:\app\dist`, root, name, win32);
  assert.deepEqual(onWindows("", "../src/a.ts"), [raw`C:\app\src\a.ts`]);
  assert.deepEqual(onWindows("", raw`..\src\a.ts`), [raw`C:\app\src\a.ts`]);
  assert.deepEqual(onWindows("../src/", "a%20b.ts"), [raw`C:\app\src\a%20b.ts`, raw`C:\app\src\a b.ts`]);
  assert.deepEqual(onWindows("file:///D:/src/", "a.ts"), [raw`D:\src\a.ts`]);
  assert.deepEqual(onWindows("../src/", "file://host/share/a.ts"), [raw`\\host\share\a.ts`]);
  assert.deepEqual(mappedPaths("/app/dist", "", "webpack://@my/app.js/./a.ts", posix), [
    "/app/dist/a.ts",
    "/app/a.ts",
    "/a.ts",
  ]);
});
