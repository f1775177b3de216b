import assert from "node:assert/strict";
import { test } from "node:test";
import { parse } from "@babel/parser";
import { traverseFast } from "@babel/types";
import { BUILT_IN_CALL, passingTests, zodSuite } from "./zod-suite";

function callsIn(text: string, wanted: (callee) => boolean) {
  const calls = [];
  traverseFast(parse(text, { sourceType: "module", plugins: ["typescript"] }), (node) => {
    if (node.type === "CallExpression" && wanted(node.callee)) calls.push(node);
  });
  return calls;
}

function splice(text: string, edits: Array<[start: number, end: number, text: string]>) {
  return edits
    .sort((a, b) => b[0] - a[0])
    .reduce((all, [start, end, part]) => all.slice(0, start) + part + all.slice(end), text);
}

const PRELUDE = `import { assertInlineSnapshot } from "test-better";
const thrownBy = (work) => { try { work(); } catch (error) { return error; } throw new Error("nothing was thrown"); };
`;

/** Every other call keeps its old literal, so that literals are both added and replaced. */
function convert(text: string) {
  const calls = callsIn(text, (callee) => /^to\w+InlineSnapshot$/.test(callee.property?.name));
  const edits = calls.flatMap((call, index) => {
    const subject = call.callee.object;
    const [value, literal] = [subject.arguments[0], call.arguments[0]];
    const throws = call.callee.property.name.startsWith("toThrow");
    const kept = literal && index % 2 === 0 ? `, ${text.slice(literal.start, literal.end)}` : "";
    return [
      [subject.start, value.start, `assertInlineSnapshot(${throws ? "thrownBy(" : ""}`],
      [value.end, call.end, `${throws ? ")" : ""}${kept})`],
    ];
  });
  // `expect.assertions` counts Vitest's own assertions, which these no longer are.
  return PRELUDE + splice(text, edits).replace(/expect\.assertions\(\d+\);/g, "");
}

const assertionsIn = (text: string) => callsIn(text, (callee) => callee.name === "assertInlineSnapshot");

const literalsIn = (text: string) =>
  assertionsIn(text).map(({ arguments: [, literal] }) => literal && text.slice(literal.start, literal.end));

function withoutLiterals(text: string) {
  const calls = assertionsIn(text).filter((call) => call.arguments.length === 2);
  for (const {
    arguments: [value, literal],
  } of calls)
    assert.equal(text.slice(value.end, literal.start), ", ");
  return splice(
    text,
    calls.map(({ arguments: [value, literal] }) => [value.end, literal.end, ""]),
  );
}

/** Template literals keep their blanks, which are part of what the tests test. */
const withCrlfAndTabs = (text: string) => splice(text, indents(text)).replaceAll("\n", "\r\n");

function indents(text: string) {
  const templates = [];
  traverseFast(parse(text, { sourceType: "module", plugins: ["typescript"] }), (node) => {
    if (node.type === "TemplateElement") templates.push(node);
  });
  return [...text.matchAll(/^(?: {2})+/gm)]
    .filter(({ index }) => !templates.some(({ start, end }) => index >= start && index <= end))
    .map(
      ({ 0: blanks, index }) =>
        [index, index + blanks.length, "\t".repeat(blanks.length / 2)] as [number, number, string],
    );
}

test("zod's inline snapshots are recorded, accepted and pass, and only literals change", async (t) => {
  const { project, files } = await zodSuite();
  await using _ = project;
  const originals = files.map((file) => project.read(file));
  assert.deepEqual([files.length, originals.join("").match(BUILT_IN_CALL).length], [46, 611]);
  const passedBefore = await passingTests(project, { CI: "true" });
  assert.ok(passedBefore.length > 900, `only ${passedBefore.length} tests pass before the conversion`);

  const converted = originals.map(convert).map((text, index) => (index % 2 === 0 ? text : withCrlfAndTabs(text)));
  project.write(Object.fromEntries(files.map((file, index) => [file, converted[index]])));
  await passingTests(project, { UPDATE_SNAPSHOTS: "pending" });
  const patches = await project.pending();
  const accepted = await project.tb("accept");
  assert.equal(accepted.code, 0, accepted.output);

  const passed = new Set(await passingTests(project, { CI: "true" }));
  assert.deepEqual(
    passedBefore.filter((each) => !passed.has(each)),
    [],
  );
  for (const [index, file] of files.entries()) {
    const text = project.read(file);
    assert.equal(withoutLiterals(text), withoutLiterals(converted[index]), file);
    if (converted[index].includes("\r\n")) assert.doesNotMatch(text, /(?<!\r)\n/, file);
  }
  const before = converted.flatMap(literalsIn);
  const after = files.flatMap((file) => literalsIn(project.read(file)));
  assert.equal(after.filter((literal, index) => literal !== before[index]).length, patches.length);
  const unfilled = files.flatMap((file) =>
    literalsIn(project.read(file)).flatMap((literal) => (literal === undefined ? file : [])),
  );
  assert.deepEqual(unfilled, []);
  t.diagnostic(`${patches.length} patches accepted; ${passedBefore.length} tests pass as before`);
});
