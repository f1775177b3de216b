// The rules that make fewer decisions, and what each of them must keep apart.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { stringify } from "yaml";
import { alertsOf, viewOf } from "../../src/changes/group-view";
import { planDecisions } from "../../src/changes/groups";
import { diffOf, READING_LIMITS } from "../../src/changes/view";
import { diffRows } from "../../src/failure/diff-rows";
import { Session } from "../../src/tools/review/session";
import { changeOf, decisionsOn, headlineOf, MEMORY_INBOX, times } from "./made-changes";

const headlines = (pairs: string[][]) => decisionsOn(pairs).map(headlineOf);
const NAMES = ["Ada", "Bo", "Cy", "Di", "Ed", "Flo"];

const sorted = (_key, value) =>
  value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
const json = (value) => JSON.stringify(value, sorted, 2);
const FORMATS = {
  yaml: (value) => stringify(value, { sortMapEntries: true, aliasDuplicateObjects: false }).trimEnd(),
  json,
  "pretty-format": (value) => json(value).replace(/(?<=[^{[,])\n/g, ",\n"),
};

/** A value alone, in a list, and beside keys that sort before and after all others. */
const SURROUNDINGS = [
  (value) => value,
  (value) => [value, value],
  (value) => ({ ...value, aa: 1 }),
  (value) => ({ list: [{ ...value, zz: 1 }, [value]] }),
  (value) => ({ deep: { er: { ...value, country: "NO", total: 3 } } }),
  (value) => [{ ...value, country: "NO" }, { other: 1 }],
];

for (const [format, print] of Object.entries(FORMATS)) {
  const key = (name: string) => (format === "yaml" ? name : `"${name}"`);
  const inAll = (old, next) =>
    headlines(SURROUNDINGS.map((around, n) => [print(around(old(NAMES[n]))), print(around(next(NAMES[n])))]));

  test(`a renamed, added or removed key of ${format} is one edit, wherever it sorts`, () => {
    for (const [headline, old, next] of [
      ["customer → client", (name) => ({ customer: name }), (name) => ({ client: name })],
      ["customer → buyer", (name) => ({ customer: { name, tags: [1] } }), (name) => ({ buyer: { name, tags: [1] } })],
      [`${key("active")}: true added`, (id) => ({ id }), (id) => ({ active: true, id })],
      [`${key("zone")}: 1 added`, (id) => ({ id }), (id) => ({ id, zone: 1 })],
      [`${key("first")}: 1 added`, () => ({}), () => ({ first: 1 })],
      [`key ${key("by")} added with different values`, () => ({ id: 1 }), (by) => ({ by, id: 1 })],
      [`key ${key("by")} removed`, (by) => ({ by, id: 1 }), () => ({ id: 1 })],
      [`key ${key("old")} removed`, (name) => ({ old: { name } }), () => ({})],
    ]) {
      assert.deepEqual(inAll(old, next), [`${headline}, in 6 snapshots`]);
    }
  });

  test(`in ${format}, an odd value of a renamed or added key is a decision of its own`, () => {
    const odd = (name, usual, other) => (name === "Di" ? other : usual);
    for (const [old, next] of [
      [(name) => ({ customer: name }), (name) => ({ client: odd(name, name, "Eve") })],
      [(id) => ({ id }), (id) => ({ id, admin: odd(id, false, true) })],
      [(id) => ({ id }), (id) => ({ id, role: odd(id, id < "D" ? "reader" : "writer", "root") })],
    ]) {
      assert.deepEqual(
        inAll(old, next).map((text) => text.replace(/.*, in /, "")),
        ["5 snapshots", "1 snapshot"],
      );
    }
  });

  test(`in ${format}, a snapshot that loses the same key under a further parent is a decision of its own`, () => {
    const acl = { read: true, role: "admin" };
    const pairs = NAMES.map((name) => [
      print({ acl, name, role: name }),
      print({ acl: name === "Di" ? { read: true } : acl, name }),
    ]);
    assert.deepEqual(
      planDecisions(pairs.map(([old, next]) => changeOf(old, next))).map(({ changes }) => changes.length),
      [5, 1],
    );
  });

  test(`rows of ${format} that trade places are a change of order, and values that do are not`, () => {
    const rows = times(4, (id) => ({ id, kind: "row", name: NAMES[id] }));
    const after = (next) => headlines([[print({ rows, total: 1 }), print({ total: 1, ...next })]])[0];
    assert.equal(after({ rows: rows.toReversed() }), "the order changed at .rows, in 1 snapshot");
    assert.equal(
      after({ rows: rows.toReversed(), total: 2 }),
      "the order changed at .rows, total: 1 → 2, in 1 snapshot",
    );
    assert.match(
      after({ rows: rows.map((row) => ({ ...row, id: 3 - row.id })) }),
      /^some text changed places, id: 0 → 3/,
    );
  });
}

test("accepted edits are taken out of the other snapshots: four edits in 15 combinations are four decisions", () => {
  const text = (bits: number) =>
    times(4, (n) => `${NAMES[n]} is ${bits & (1 << n) ? "new" : "old"}${"abcd"[n].repeat(n + 4)}`).join("\n");
  const groups = decisionsOn(
    times(15, (n) => [text(0).replaceAll(/old\w+/g, "x"), text(15 - n).replaceAll(/old\w+/g, "x")]),
  );
  assert.deepEqual(
    groups.map(({ changes, edits }) => [changes.length, edits.length]),
    [
      [1, 1],
      [2, 1],
      [4, 1],
      [8, 1],
    ],
  );
});

test("an edit with no letter or digit is never taken out of another snapshot", () => {
  const pairs = [...times(3, (n) => [`a${n}: b`, `a${n} b`]), ["c: old", "c new"], ["d old", "d new"]];
  assert.deepEqual(
    decisionsOn(pairs)
      .map(({ changes, earlier }) => [changes.length, earlier.length])
      .sort(),
    [
      [1, 0],
      [1, 1],
      [3, 0],
    ],
  );
  assert.equal(headlines(pairs).filter((text) => text.startsWith('":" removed')).length, 2);
});

test("indentation is one edit, and other blanks are not", () => {
  const wrapped = (name) => [`<p>\n  ${name}\n</p>`, `<main>\n  <p>\n    ${name}\n  </p>\n</main>`];
  assert.deepEqual(headlines(NAMES.map(wrapped)), [
    '"<main>" added, indentation changed, "</main>" added, in 6 snapshots',
  ]);
  assert.deepEqual(
    headlines([
      ["a\n  b", "a\n    b"],
      ["c\n\td\n\te", "c\nd\n e"],
      ["f\n\ng", "f\n  \ng"],
      ["h i", "h  i"],
    ]),
    ["indentation changed, in 3 snapshots", '" " → "  ", in 1 snapshot'],
  );
});

test("a colour code is an edit of its own, whatever it colours", () => {
  const colored = (code: number, word: string) => `name: \x1b[${code}m${word}\x1b[39m`;
  const groups = decisionsOn(["ada", "bo", "7"].map((word) => [colored(33, word), colored(36, word)]));
  assert.deepEqual(groups.map(headlineOf), ['"␛[33m" → "␛[36m", in 3 snapshots']);
});

test("a wrapped block shows as its new lines, and the first of those that are only indented", () => {
  const inner = times(12, (n) => `<li>\n  item${n}\n</li>`).join("\n");
  const diff = diffOf(changeOf(inner, `<ul>\n${inner.replace(/^/gm, "  ").replace("item9", "other")}\n</ul>`));
  const shown = (limits) =>
    diffRows(diff, limits).map((row) => (row.kind === "gap" ? row.text : row.spans.map(({ text }) => text).join("")));
  assert.deepEqual(shown(READING_LIMITS), [
    ...["<ul>", "<li>", "  <li>", "27 more lines indented the same way", "  item9", "    other"],
    ...["</li>", "  </li>", "6 more lines indented the same way", "</ul>"],
  ]);
  assert.equal(shown({ ...READING_LIMITS, context: Infinity }).length, 2 * 36 + 2);
});

test("one prefix or suffix on three identifiers is one edit, and they are listed", () => {
  for (const [headline, old, next] of [
    ['prefix "_" added', "@", "_@"],
    ['prefix "v2" removed', "v2@", "@"],
    ['suffix "Async" added', "@", "@Async"],
    ['prefix "get" → "load"', "get@", "load@"],
  ]) {
    const pair = (word) => [`f(${old.replace("@", word)})`, `f(${next.replace("@", word)})`];
    const words = ["User", "Cart", "Plan"];
    const groups = decisionsOn(words.map(pair));
    assert.deepEqual(groups.map(headlineOf), [`${headline}, in 3 snapshots`]);
    assert.deepEqual(viewOf(groups[0]).notes, [
      `on 3 identifiers: ${words.map((word) => old.replace("@", word)).join(", ")}`,
    ]);
    assert.equal(decisionsOn(["User", "Cart", "Cart"].map(pair)).length, 2);
  }
  const many = times(80, (n) => `name${n}x`);
  assert.deepEqual(headlines([[many.join("\n"), `_${many.join("\n_")}`]]), ['prefix "_" added, in 1 snapshot']);
});

test("a line of each shape comes first, also in a later decision that only carries the edit", () => {
  const labels = times(20, (n) => [`label: private ${NAMES[n % 6]} ${n}`, `label: public ${NAMES[n % 6]} ${n}`]);
  const firstLines = (group) =>
    viewOf(group)
      .lines.slice(0, viewOf(group).shapes)
      .map(({ lines, under }) => under ?? lines[0][0]);
  assert.deepEqual(firstLines(decisionsOn([...labels, ["acl: private", "acl: public"]])[0]), [
    "label: private Ada 0",
    "acl: private",
  ]);
  const nested = (key) => [`${key}:\n  - private`, `${key}:\n  - public`];
  assert.deepEqual(firstLines(decisionsOn(["labels", "labels", "acl"].map(nested))[0]), ["labels:", "acl:"]);
  const [, later] = decisionsOn([
    ...labels,
    ["label: private\nacl: private\nx: old", "label: public\nacl: public\nx: new"],
  ]);
  assert.deepEqual(firstLines(later).sort(), ["acl: private", "x: old"]);
});

test("renames are one decision with both names, a shift lists nothing, and deletions come first", () => {
  const renamed = (from, name, text = "same") =>
    changeOf("same", text, { status: "renamed", name, from: { file: "a.snap", name: from } });
  const groups = planDecisions([
    ...times(2, (n) => renamed(`adds ${n + 1}`, `adds ${n + 2}`)),
    renamed("old 1", "new 1"),
    renamed("was 1", "is 1"),
    renamed("then 1", "now 1", "other"),
    changeOf("gone", null, { name: "lost 1" }),
  ]);
  assert.deepEqual(
    groups.map((group) => [group.kind, ...viewOf(group).names]),
    [
      ["deleted", 'a.snap "lost 1"'],
      ["shifted"],
      ["renamed", 'a.snap "old 1" → "new 1"', 'a.snap "was 1" → "is 1"'],
      ["edited", 'a.snap "then 1" → "now 1"'],
    ],
  );
  assert.deepEqual(alertsOf(groups), ["1 deleted snapshot"]);
});

test("renames that keep their words are counted, and any other is listed", () => {
  const renamed = (from: string, name: string) =>
    changeOf(from, from, { status: "renamed", name, from: { file: "a.snap", name: from } });
  const changes = times(30, (n) => renamed(`cart case(${n}) 1`, `cart > case(${n + 2}) 1`));
  const [group] = planDecisions([...changes, renamed("allows 1", "denies 1")]);
  assert.deepEqual(viewOf(group).names.slice(2), [
    '  "cart case(1) 1" → "cart > case(3) 1"',
    '  "allows 1" → "denies 1"',
    "  and 28 more whose names keep all their words",
  ]);
});

test("a one-off is marked only beside a change that many have", () => {
  const common = times(3, (n) => [`old ${n}`, `new ${n}`]);
  const lone = NAMES.map((name) => [name, `${name.length}-${name.toUpperCase()}`]);
  const oneOffs = (pairs) => alertsOf(decisionsOn(pairs)).join();
  assert.deepEqual(
    [
      oneOffs(lone),
      oneOffs([...common, lone[0]]),
      oneOffs([...common, ...lone]),
      oneOffs([...common, ...lone, ["old x", "new y"]]),
    ],
    ["", "1 one-off change", "", "1 one-off change"],
  );
});

const record = fc.record({
  customer: fc.constantFrom(...NAMES),
  items: fc.array(fc.record({ price: fc.nat(9), sku: fc.constantFrom("pen", "ink") }), { minLength: 1, maxLength: 3 }),
  plan: fc.constant("free"),
  total: fc.nat(99),
});
const COMMON_CHANGES = [
  ({ customer, ...rest }) => ({ ...rest, zbuyer: customer }),
  ({ customer: _, ...rest }) => rest,
  (value) => ({ ...value, plan: "pro" }),
  (value) => ({ ...value, items: value.items.map((item) => ({ ...item, active: true })) }),
  ({ customer, plan, total, items }) => ({ the_customer: customer, the_plan: plan, the_total: total, items }),
  (value) => ({ wrapper: value }),
  ({ customer, items, ...rest }) => ({ ...rest, items: [{ ...items[0], buyer: customer }, ...items.slice(1)] }),
  ({ items, ...rest }) => ({ ...rest, lines: items }),
  (value) => ({ ...value, meta: { version: 2 } }),
];

/** One character or line that comes or goes, or two lines that trade places. It leaves indentation and added keys in place. */
const plantedEdit = fc
  .tuple(fc.nat(), fc.nat(), fc.constantFrom("x", "7", ";", ",", " "), fc.nat(4))
  .map(([one, other, character, kind]) => (text: string) => {
    const lines = text.split("\n");
    const [a, b] = [one % lines.length, other % lines.length];
    const start = lines[a].search(/\S/) + 1;
    const at = start + (other % (lines[a].length - start + 1));
    if (kind === 0) lines[a] = lines[a].slice(0, at) + character + lines[a].slice(at);
    else if (kind === 1) lines[a] = lines[a].slice(0, at) + lines[a].slice(at + 1);
    else if (kind === 2) lines.splice(a, Number(!lines[a].includes("active")));
    else if (kind === 3) lines.splice(a, 0, `${character}planted`);
    else if (/price|sku/.test(lines[a]) && /price|sku/.test(lines[b])) [lines[a], lines[b]] = [lines[b], lines[a]];
    return lines.join("\n");
  });

test("one extra edit, planted in one of many equally changed snapshots, always gets a decision of its own", () => {
  const check = (values, change, print, plant, victim) => {
    const pairs = values.map((value) => [print(value), print(change(value))]);
    const [old, text] = pairs[victim];
    fc.pre(plant(text) !== text && plant(text) !== old);
    const changes = pairs.map(([before, after], n) => changeOf(before, n === victim ? plant(after) : after));
    const own = planDecisions(changes).find((group) => group.changes.includes(changes[victim]));
    assert.equal(own.changes.length, 1, `${old}\n\n${plant(text)}`);
  };
  const [values, prints] = [
    fc.array(record, { minLength: 6, maxLength: 6 }),
    fc.constantFrom(...Object.values(FORMATS)),
  ];
  fc.assert(fc.property(values, fc.constantFrom(...COMMON_CHANGES), prints, plantedEdit, fc.nat(5), check), {
    seed: 22,
    numRuns: 600,
  });
});

/** Each snapshot makes some of six edits, one of them with no letter. */
const mixedChanges = fc.array(fc.integer({ min: 1, max: 63 }), { minLength: 1, maxLength: 14 }).map((all) =>
  all.map((bits) => {
    const text = (set: number) =>
      times(
        6,
        (n) => `line${n} ${set & (1 << n) ? ["", "b", "c", "d", "e", "f"][n] : [";", "B", "C", "D", "E", "F"][n]}`,
      ).join("\n");
    return changeOf(text(0), text(bits));
  }),
);

test("a review that accepts everything meets the planned decisions, and never one with an unapproved edit", () => {
  const check = (changes) => {
    const session = new Session(MEMORY_INBOX, changes);
    const approved = new Set();
    for (const planned of planDecisions(changes)) {
      const [group] = session.groups();
      assert.deepEqual(group.changes, planned.changes);
      for (const { id } of group.edits) approved.add(id);
      for (const change of group.changes)
        assert.ok(planDecisions([change])[0].edits.every(({ id }) => approved.has(id)));
      session.decide("accept", session.itemsOf(group));
    }
    assert.equal(session.count("accepted"), changes.length);
  };
  fc.assert(fc.property(mixedChanges, check), { seed: 22, numRuns: 150 });
});

test("only accepting a whole group approves its edits, and going back takes that away", () => {
  const pairs = [
    ["a", "b"],
    ["a.", "b."],
    ["x", "y"],
    ["a x", "b y"],
  ];
  const session = new Session(
    MEMORY_INBOX,
    pairs.map(([old, text]) => changeOf(old, text)),
  );
  const [first, second, lone] = session.items;
  const sizeAfter = (choice, items) => session.decide(choice, items) && session.groupOf(lone).changes.length;
  for (const [choice, items, size] of [
    ["reject", [first, second], 1],
    ["skip", [first, second], 1],
    ["accept", [first], 1],
    ["accept", [first, second], 2],
  ] as const) {
    assert.equal(sizeAfter(choice, items), size, choice);
    session.back();
    assert.equal(session.groupOf(lone).changes.length, 1);
  }
});

test("a session takes in changes that come, go or get another value", () => {
  const [stays, goes, differs] = times(3, () => changeOf("a", "b"));
  const session = new Session(MEMORY_INBOX, [stays, goes, differs]);
  session.follow([stays, { ...differs, new: "c" }, changeOf("a.", "b.")]);
  assert.deepEqual(session.plan().map(headlineOf), ["a → b, in 2 snapshots", "a → c, in 1 snapshot"]);
  assert.equal(session.count("gone"), 1);
});
