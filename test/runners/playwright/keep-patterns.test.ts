// An updated ARIA snapshot keeps the regular expressions that a person wrote, where they still match.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { keepPatterns } from "../../../src/runners/playwright/keep-patterns";

type Case = [title: string, stored: string, raw: string, expected: string, suggested?: string];

const CASES: Case[] = [
  [
    "a name",
    '- heading /Hi \\w+/\n- button "Go"',
    '- heading "Hi Ann"\n- button "Stop"',
    '- heading /Hi \\w+/\n- button "Stop"',
  ],
  ["a name that no longer matches", "- heading /Hi \\w+/", '- heading "Bye"', '- heading "Bye"'],
  ["a name whose attributes changed", "- heading /H/ [level=1]", '- heading "Hi" [level=2]', "- heading /H/ [level=2]"],
  ["a name whose text changed", "- group /^A/: old", '- group "Ann": new', "- group /^A/: new"],
  ["a text", "- paragraph: /^T/\n- text: /x$/", "- paragraph: Today\n- text: box", "- paragraph: /^T/\n- text: /x$/"],
  [
    "a text that got a sibling",
    "- paragraph: /^T/",
    "- paragraph:\n  - text: To\n  - link",
    "- paragraph:\n  - text: /^T/\n  - link",
  ],
  [
    "an address",
    '- link "A":\n  - /url: /id=\\d/',
    '- link "B":\n  - /url: /a?id=1',
    '- link "B":\n  - /url: /id=\\d/',
  ],
  [
    "a part of the tree",
    "- link /^A/",
    '- main:\n  - link "Bob"\n  - link "Ann"',
    '- main:\n  - link "Bob"\n  - link /^A/',
  ],
  ["another role", "- link /./\n- paragraph: /./", '- button "A"\n- listitem: B', '- button "A"\n- listitem: B'],
  ["elements that swapped", "- link /^A/\n- link /^B/", '- link "Bob"\n- link "Ann"', "- link /^B/\n- link /^A/"],
  [
    "one expression, once",
    '- link "x"\n- link /./',
    '- link "x"\n- link "y"\n- link "z"',
    '- link "x"\n- link /./\n- link "z"',
  ],
  [
    "quotes",
    "- 'link /it''s: \\w/': \"/a: \\\\w/\"",
    "- 'link \"it''s: b\"': \"a: b\"",
    "- 'link /it''s: \\w/': \"/a: \\\\w/\"",
  ],
  ["a slash in a class", "- link /a[/]b/", '- link "a/b" [disabled]', "- link /a[/]b/ [disabled]"],
  [
    "in place of a generated one",
    "- text: /^[1-4]\\d /\n- link",
    '- text: 12 left\n- button "No 34"',
    "- text: /^[1-4]\\d /\n- button /No \\d+/",
    "- text: /\\d+ left/\n- button /No \\d+/",
  ],
  [
    "a text that the update leaves out",
    "- link: /^Sa/",
    '- link "Save it": Save',
    '- link "Save it": /^Sa/',
    '- link "Save it"',
  ],
  ["a broken stored text", "- link /(/\n- text: /(/\n  - [", '- link "("', '- link "("'],
];

for (const [title, stored, raw, expected, regex = raw] of CASES) {
  test(`ARIA patterns: ${title}`, () => assert.equal(keepPatterns(stored, { raw, regex }), expected));
}

test("ARIA patterns survive any elements that are added around them", () => {
  const item = fc.record({ role: fc.constantFrom("link", "button"), isNew: fc.boolean(), isPattern: fc.boolean() });
  const check = (items: Array<{ role: string; isNew: boolean; isPattern: boolean }>) => {
    const raw = items.map(({ role }, n) => `- ${role} "n${n} today"`);
    const expected = items.map(({ role, isNew, isPattern }, n) =>
      isPattern && !isNew ? `- ${role} /n${n} \\w+/` : raw[n],
    );
    const stored = expected.filter((_, n) => !items[n].isNew).join("\n");
    assert.equal(keepPatterns(stored, { raw: raw.join("\n"), regex: raw.join("\n") }), expected.join("\n"));
  };
  fc.assert(fc.property(fc.array(item, { minLength: 1 }), check), { seed: 23 });
});
