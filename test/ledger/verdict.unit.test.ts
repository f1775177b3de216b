import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { judge, type LedgerInput, type Observation, rivalOf, type WaitingPatch } from "../../src/ledger/verdict";

type Input = Partial<LedgerInput<Observation, WaitingPatch>>;

const passes = (at: string, more = {}): Observation => ({ snapshot: "s", value: undefined, at, ...more });
const gives = (value: string, at: string, more = {}): Observation => ({
  snapshot: "s",
  value,
  at,
  saves: "p",
  ...more,
});
const patch = (value: string, more = {}): WaitingPatch => {
  return { file: "p", run: "now", tester: "t", value, at: "patch", isConflict: false, ...more };
};
const old = (more = {}) => patch("0", { run: "before", ...more });
const attempt = (number: number, test = "t") => ({ test, number });

/** The verdict as sorted lines: each snapshot's status, first place and patches; the marks; the retired patches. */
function verdictOf(input: Input): string[] {
  const { outcomes, conflicts, retired } = judge({ run: "now", observations: [], patches: [], ...input });
  return [
    ...outcomes.map(({ status, observations, patches }) =>
      [status, "at", observations[0].at, ...patches.map(({ file }) => file).sort()].join(" "),
    ),
    ...conflicts.map(
      ({ patch, rival }) => `mark ${patch.file} with ${rival.value ?? "the stored value"} at ${rival.at}`,
    ),
    ...retired.map(({ file }) => `retire ${file}`),
  ].sort();
}

const RULES: Record<string, [Input, ...string[]]> = {
  "a match passes": [{ observations: [passes("b"), passes("a")] }, "passed at a"],
  "an equal value may come any number of times": [
    { observations: [gives("1", "a"), gives("1", "b")], patches: [patch("1")] },
    "differs at a p",
  ],
  "two values are a conflict": [
    { observations: [gives("en", "a"), gives("de", "b")], patches: [patch("de")] },
    "conflict at a p",
    "mark p with en at a",
  ],
  "a match and a difference are a conflict": [
    { observations: [passes("a"), gives("two", "b")], patches: [patch("two")] },
    "conflict at b p",
    "mark p with the stored value at a",
  ],
  "of three values from one place, the rival is always the same": [
    { observations: [gives("3", "a"), gives("2", "a"), gives("1", "a")], patches: [patch("3")] },
    "conflict at a p",
    "mark p with 1 at a",
  ],
  "a conflict needs no patch": [
    { observations: [gives("1", "a", { saves: undefined }), gives("2", "b", { saves: undefined })] },
    "conflict at a",
  ],
  "snapshots do not affect each other": [
    {
      observations: [gives("1", "a"), gives("2", "b", { snapshot: "t", saves: "q" }), passes("c", { snapshot: "u" })],
      patches: [patch("1"), patch("2", { file: "q" })],
    },
    "differs at a p",
    "differs at b q",
    "passed at c",
  ],
  "assertions that save one patch are one snapshot": [
    { observations: [gives("1", "a"), gives("2", "b", { snapshot: "t" })], patches: [patch("1")] },
    "conflict at a p",
    "mark p with 2 at b",
  ],
  "a match of either of those is a rival of both": [
    { observations: [gives("1", "a"), passes("b"), gives("1", "c", { snapshot: "t" })], patches: [patch("1")] },
    "conflict at a p",
    "mark p with the stored value at b",
  ],
  "a match that finds a patch of this run marks it": [
    { observations: [passes("a", { found: ["p"] })], patches: [patch("1")] },
    "conflict at a p",
    "mark p with the stored value at a",
  ],
  "a patch of this run with another value is a rival": [
    { observations: [gives("2", "a")], patches: [patch("1")] },
    "conflict at a p",
    "mark p with 2 at a",
  ],
  "a marked patch stays a conflict for its own value": [
    { observations: [gives("1", "a")], patches: [patch("1", { isConflict: true })] },
    "conflict at a p",
  ],
  "one marked patch is enough": [
    {
      observations: [gives("1", "a", { found: ["q"] })],
      patches: [patch("1"), patch("1", { file: "q", isConflict: true })],
    },
    "conflict at a p q",
  ],
  "a patch is marked once": [
    { observations: [gives("2", "a")], patches: [patch("1", { isConflict: true })] },
    "conflict at a p",
  ],
  "a patch of another run is no rival, and its file stays for the new one": [
    { observations: [gives("1", "a", { found: ["p"] })], patches: [old({ isConflict: true })], finished: ["t"] },
    "differs at a",
  ],
  "a match retires the patch of an earlier run, and no other": [
    { observations: [passes("a", { found: ["p"] })], patches: [old(), old({ file: "q" })] },
    "passed at a",
    "retire p",
  ],
  "a patch with no origin is from an earlier run": [
    { observations: [passes("a", { found: ["p"] })], patches: [old({ run: undefined, tester: undefined })] },
    "passed at a",
    "retire p",
  ],
  "a new patch retires an older one of another name": [
    { observations: [gives("1", "a", { found: ["q"] })], patches: [patch("1"), old({ file: "q" })] },
    "differs at a p",
    "retire q",
  ],
  "a difference that could not be saved keeps the older patch": [
    { observations: [gives("1", "a", { saves: undefined, found: ["p"] })], patches: [old()] },
    "differs at a",
  ],
  "a file that another snapshot has taken over is not the patch that was found": [
    { observations: [passes("a", { snapshot: "t", found: ["p"] }), gives("1", "b")], patches: [patch("1")] },
    "differs at b p",
    "passed at a",
  ],
  "a tester that finishes retires its own earlier patches, and no others": [
    {
      patches: [
        old(),
        old({ file: "other", tester: "u" }),
        old({ file: "none", tester: undefined }),
        patch("1", { file: "new" }),
      ],
      finished: ["t"],
    },
    "retire p",
  ],
  "a tester that did not finish retires nothing": [{ patches: [old()] }],
  "a retry that matches withdraws the patch of the attempt before": [
    {
      observations: [
        gives("loading", "a", { attempt: attempt(0) }),
        passes("b", { attempt: attempt(1), found: ["p"] }),
      ],
      patches: [patch("loading")],
      attempts: [attempt(0), attempt(1)],
    },
    "passed at b",
    "retire p",
  ],
  "so does a retry that asserts nothing": [
    { observations: [gives("1", "a", { attempt: attempt(0) })], patches: [patch("1")], attempts: [attempt(1)] },
    "retire p",
  ],
  "a retry with the same value keeps the patch": [
    {
      observations: [gives("1", "a", { attempt: attempt(0) }), gives("1", "b", { attempt: attempt(1) })],
      patches: [patch("1")],
      attempts: [attempt(0), attempt(1)],
    },
    "differs at b p",
  ],
  "the retry of another test withdraws nothing": [
    { observations: [gives("1", "a", { attempt: attempt(0) })], patches: [patch("1")], attempts: [attempt(1, "u")] },
    "differs at a p",
  ],
};

for (const [title, [input, ...expected]] of Object.entries(RULES)) {
  test(title, () => {
    assert.deepEqual(verdictOf(input), expected);
    assert.deepEqual(verdictOf({ ...input, observations: input.observations?.toReversed() ?? [] }), expected);
  });
}

test("the rival of a value may be a patch that another test file saved", () => {
  const { outcomes } = judge({ run: "now", observations: [gives("2", "a")], patches: [patch("1")] });
  assert.equal(rivalOf(outcomes[0], "2").at, "patch");
});

const anyAttempt = fc.record({ test: fc.constantFrom("t", "u"), number: fc.nat(1) });

const anyObservation = fc
  .record({
    snapshot: fc.constantFrom("s", "t", "u"),
    value: fc.constantFrom(undefined, "1", "2", "3"),
    at: fc.constantFrom("a", "b", "c"),
    isSaved: fc.boolean(),
    attempt: fc.option(anyAttempt, { nil: undefined, freq: 2 }),
  })
  .map(({ isSaved, ...each }): Observation => {
    const file = `${each.snapshot}.patch`;
    return { ...each, saves: each.value && isSaved ? file : undefined, found: [`old ${file}`] };
  });

test("in any order, the verdict is the same, and a patch can be accepted only if every assertion gave its value", () => {
  const anyRun = fc
    .array(anyObservation, { maxLength: 12 })
    .chain((all) => fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })));
  const property = fc.property(anyRun, ([observations, shuffled]) => {
    // As on a disk, the last save of a file stays.
    const saved = new Map(
      observations.flatMap(({ saves, value }) => (saves ? [[saves, patch(value, { file: saves })]] : [])),
    );
    const patches = [...saved.values(), ...["s", "t", "u"].map((name) => old({ file: `old ${name}.patch` }))];
    const attempts = observations.flatMap((each) => each.attempt ?? []);
    assert.deepEqual(
      verdictOf({ observations: shuffled, patches: patches.toReversed(), attempts: attempts.toReversed() }),
      verdictOf({ observations, patches, attempts }),
    );

    const { conflicts, retired } = judge({ run: "now", observations, patches, attempts });
    const isLast = ({ attempt }: Observation) =>
      !attempts.some(({ test, number }) => test === attempt?.test && number > attempt.number);
    for (const each of saved.values()) {
      if (retired.includes(each) || conflicts.some(({ patch }) => patch === each)) continue;
      const own = observations.filter((one) => `${one.snapshot}.patch` === each.file && isLast(one));
      assert.deepEqual([...new Set(own.map(({ value }) => value))], [each.value]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
