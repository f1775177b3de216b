// Values that reach their parts in very many ways. Spelled out as trees, none of these would fit in memory.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eq, exactly, isNumber, isUnique, like, ne, unorderedElementsAre, verify } from "test-better";

class Town {
  roads = new Map<string, Town>();
  constructor(public id: unknown) {}
}

/** Each object refers to every other. */
const KINDS = {
  objects(ids: unknown[]) {
    const all = ids.map((id) => ({ id, others: [] as object[] }));
    for (const each of all) each.others = all.filter((other) => other !== each);
    return all[0];
  },
  "instances in maps"(ids: unknown[]) {
    const all = ids.map((id) => new Town(id));
    for (const each of all) for (const [index, other] of all.entries()) each.roads.set(`to ${index}`, other);
    return all[0];
  },
  sets(ids: unknown[]) {
    const all = ids.map((id) => ({ id, all: new Set() }));
    for (const each of all) each.all = new Set(all);
    return all;
  },
};

const ids = Array.from({ length: 12 }, (_, index) => index);

for (const [name, graph] of Object.entries(KINDS)) {
  test(`eq compares complete graphs of ${name}`, () => {
    assert.equal(verify(graph(ids), eq(graph(ids))).ok, true);
    assert.equal(verify(graph(ids), ne(graph(ids))).ok, false);
    assert.equal(verify(graph(ids), eq(graph(ids.with(5, isNumber() as never)))).ok, true);
    for (const index of [1, 11]) {
      const { error } = verify(graph(ids.with(index, 99)), eq(graph(ids)));
      assert.match(error?.message ?? "", new RegExp(`equal to ${index}\\b[^]*99`));
    }
  });
}

test("a graph is compared even where its first paths alone are too large for a tree", () => {
  const many = Array.from({ length: 60 }, (_, index) => index);
  assert.equal(verify(KINDS.objects(many), eq(KINDS.objects(many))).ok, true);
});

test("graphs are paired and told apart in a collection, and sharing alone makes no difference", () => {
  const graph = KINDS.objects;
  const other = ids.with(11, 99);
  assert.equal(verify([1, graph(other), graph(ids)], unorderedElementsAre([graph(ids), 1, graph(other)])).ok, true);
  assert.equal(verify([graph(ids), graph(other)], isUnique()).ok, true);
  const [shared, copied] = [Array(11_000).fill({ a: 1 }), Array.from({ length: 11_000 }, () => ({ a: 1 }))];
  for (const twice of [
    [graph(ids), graph(ids)],
    [shared, copied],
    [copied, shared],
  ]) {
    assert.match(verify(twice, isUnique()).error?.message ?? "", /\[1\]/);
  }
});

function doubled(levels: number, leaf: unknown) {
  let value = leaf;
  for (let level = 0; level < levels; level++) value = { a: value, b: value };
  return value;
}

test("eq sees a difference that lies only behind a part that it has met before", () => {
  assert.equal(verify(doubled(40, 1), eq(doubled(40, 1))).ok, true);
  const [one, two] = [doubled(40, 1), doubled(40, 1)];
  const other = doubled(40, 2);
  assert.equal(verify([one, other, one], eq([two, doubled(40, 2), two])).ok, true);
  assert.equal(verify([one, other, other], eq([two, doubled(40, 2), two])).ok, false);
  assert.equal(verify([one, other, other], ne([two, doubled(40, 2), two])).ok, true);
});

test("a pattern may share parts, but not without end", () => {
  for (const matcher of [like, exactly]) {
    assert.equal(verify(doubled(8, 1), matcher(doubled(8, 1) as never)).ok, true);
    assert.equal(verify(doubled(8, 2), matcher(doubled(8, 1) as never)).ok, false);
    assert.throws(() => matcher(doubled(40, 1) as never), /too large.* wrap the shared part in eq/);
  }
  assert.equal(verify({ x: doubled(40, 1) }, like({ x: eq(doubled(40, 1)) })).ok, true);
});
