import assert from "node:assert/strict";
import { test } from "node:test";
import * as library from "test-better";
import { assertSnapshot, check } from "test-better";
import { examples, folder, NO_SUCH_VALUE } from "./examples";
import { failureOf, findingsOf } from "./failure";

process.chdir(folder);

for (const [group, matchers] of Object.entries(examples)) {
  test(`${group}: each matcher passes, fails and is negated`, () => {
    const sections = Object.entries(matchers).flatMap(([name, [make, passing, failing, ...wrongKind]]) => {
      const matcher = make();
      const said = (what: string, work: () => unknown) => `# ${name}, ${what}\n${findingsOf(failureOf(work))}\n`;
      const messages: string[] = [];
      if (failing !== NO_SUCH_VALUE) {
        check(failing).violates(matcher);
        messages.push(said("failing", () => check(failing).satisfies(matcher)));
      }
      if (passing !== NO_SUCH_VALUE) {
        check(passing).satisfies(matcher);
        messages.push(said("negated", () => check(passing).violates(matcher)));
      }
      for (const value of wrongKind) {
        failureOf(() => check(value).satisfies(matcher));
        messages.push(said("negated on the wrong kind", () => check(value).violates(matcher)));
      }
      return messages;
    });
    assertSnapshot(sections.join("\n"), group);
  });
}

test("the examples cover every matcher that the package exports", async () => {
  const { readdirSync, readFileSync } = await import("node:fs");
  const source = `${folder}/../../src/match/matchers`;
  const names = readdirSync(source).flatMap((file) =>
    [...readFileSync(`${source}/${file}`, "utf8").matchAll(/^export function (\w+)/gm)].map(([, name]) => name),
  );
  assert.deepEqual(new Set(Object.values(examples).flatMap(Object.keys)), new Set(names));
  for (const name of names) assert.equal(typeof Reflect.get(library, name), "function", name);
});

test("descriptions are stored in snapshots, so they stay as they are", () => {
  const matchers = Object.values(examples).flatMap(Object.entries);
  assertSnapshot(matchers.map(([name, [make]]) => `${name}: ${make().describe(false)}`).join("\n"), "descriptions");
});
