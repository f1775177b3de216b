import assert from "node:assert/strict";
import { test } from "node:test";
import { check, eq, isString, tempDir } from "test-better";
import { type Spec, spec } from "test-better/spec";
import { refuses, smallRunner, tick } from "./small-runner";

function declared(block: (words: Spec) => void) {
  const runner = smallRunner();
  spec(runner, "s", block);
  return runner;
}

/** Each test of the spec must pass, or fail with its pattern. */
async function ends(block: (words: Spec) => void, ...expected: Array<"passed" | RegExp>) {
  const messages = await declared(block).run();
  assert.equal(messages.length, expected.length);
  for (const [index, each] of expected.entries()) assert.match(messages[index], each === "passed" ? /^passed$/ : each);
}

test("variables are lazy, made once a test, and apart in tests that run at once", async () => {
  let made = 0;
  await ends(
    ({ given, expect, when }) => {
      const list = given("list", () => [++made && size()]);
      const size = given("size", 1);
      given("unused", () => assert.fail("made"));
      const pushed = expect(() => tick().then(() => list().push(size()) && list()));
      pushed.to.be([1, 1]);
      when(size.is(2), () => pushed.to.be([2, 2]));
      const doubled = size.is((outer) => outer() * 2);
      when(doubled, () => when(doubled, () => pushed.to.be([4, 4])));
    },
    "passed",
    "passed",
    "passed",
  );
  assert.equal(made, 3);
});

test("a cycle is an error, also across awaits", () =>
  ends(
    ({ given, expect, when }) => {
      const a = given("a", () => tick().then(b));
      const b = given("b", () => tick().then(a));
      expect(a).to.be(1);
      expect(() => Promise.all([a(), b()])).to.be(1);
      const n = given("n", 1);
      when(
        n.is(() => n() + 1),
        () => expect(n).to.be(2),
      );
    },
    /cycle: a → b → a/,
    /cycle: a → b → a/,
    /cycle: n → n\. An override reads/,
  ));

test("two variables may wait for a third", () =>
  ends(
    ({ given, expect }) => {
      const base = given("base", () => tick().then(() => 1));
      const [left, right] = ["left", "right"].map((name) => given(name, async () => (await base()) + 1));
      expect(() => Promise.all([left(), right()])).to.be([2, 2]);
      expect(() => 1).to.be(base);
    },
    "passed",
    "passed",
  ));

test("only the subject's own error meets throw", () =>
  ends(
    ({ given, expect }) => {
      const late = given("late", () => Promise.reject(new Error("no")));
      expect(async () => await late()).to.throw("no");
      expect(() => late().catch(() => 1)).to.be(1);
      expect(() => check(1).satisfies(2)).to.throw();
      expect(() => Promise.reject(new Error("no"))).to.throw("yes");
      expect(() => Promise.reject(undefined)).to.throw();
      expect(() => Promise.reject(undefined)).to.make(() => 1, 1);
    },
    /variable "late" failed/,
    /variable "late" failed/,
    /^assertion failed/,
    /actual: "no"/,
    "passed",
    /not to throw/,
  ));

test("a change in place is a change, for every kind of value", async () => {
  const kinds = [
    [() => ({ a: [1] }), (value) => value.a.push(2)],
    [() => new Map(), (value) => value.set(1, 2)],
    [() => new Set(), (value) => value.add(1)],
    [() => new Date(0), (value) => value.setTime(1)],
    [() => new Uint8Array(1), (value) => value.fill(1)],
    [
      () =>
        new (class Box {
          n = 0;
        })(),
      (value) => value.n++,
    ],
    [
      () => ({
        run: (
          () => () =>
            1
        )(),
      }),
      (value) =>
        Object.assign(value, {
          run: (
            () => () =>
              2
          )(),
        }),
    ],
  ];
  for (const [make, mutate] of kinds) {
    await ends(
      ({ given, expect }) => {
        const value = given("value", make);
        expect(
          () => mutate(value()),
          (to) => {
            to.change(value);
            to.notChange(value);
          },
        );
        expect(
          () => {},
          (to) => {
            to.change(value);
            to.notChange(value);
          },
        );
      },
      "passed",
      /expected value not to change/,
      /expected value to change/,
      "passed",
    );
  }
});

test("from, to, by and soThat each can fail", () =>
  ends(
    ({ given, expect }) => {
      const list = given("list", () => [1]);
      const size = async () => list().length;
      expect(
        () => list().push(2),
        (to) => {
          to.change(list)
            .from([1])
            .to([1, 2])
            .and.change(size)
            .by(1)
            .soThat((a, b) => b > a);
          to.change(size)
            .from(0)
            .to(0)
            .by(0)
            .soThat((a, b) => b < a);
          to.change(list).soThat((a, b) => a.length === b.length);
          to.change(list).by(1);
          to.change(() => BigInt(list().length)).by(1n);
        },
      );
    },
    "passed",
    /^4 failures[\s\S]*size before[\s\S]*size after[\s\S]*change in size[\s\S]*b < a gave false for 1 and 2/,
    /changed in place/,
    /by needs numbers/,
    "passed",
  ));

test("have and satisfy do not pass by accident", () =>
  ends(
    ({ expect }) => {
      expect(
        () => ({ name: "a" }),
        (to) => {
          to.have("nmae", undefined);
          to.satisfy(async ({ name }) => name === "b");
          to.satisfy(({ name }) => check(name).satisfies("a"));
          to.satisfy(eq({ name: "b" }));
        },
      );
    },
    /expected a field "nmae"/,
    /gave false/,
    "passed",
    /^assertion failed/,
  ));

test("after runs when before has failed, and the subject does not", async () => {
  const log: string[] = [];
  await ends(({ before, after, expect }) => {
    expect(() => log.push("subject")).to.notThrow();
    before((cleanup) => {
      cleanup(() => log.push("clean-up"));
      throw new Error("no");
    });
    after(() => log.push("after"));
  }, /a before hook failed in set-up/);
  assert.deepEqual(log, ["after", "clean-up"]);
});

test("a value that a test does not have is an error", () =>
  ends(
    ({ expect, when, uses, story }) => {
      let dir: () => unknown;
      when("inside", () => {
        ({ dir } = uses({ dir: tempDir() }));
        expect(dir).to.have("path", isString());
      });
      expect(() => dir()).to.throw();
      story("too early", (step) => {
        step(() => later());
        const later = step(() => 1);
      });
    },
    "passed",
    /built only for the tests of the block/,
    /step 2 has no result here[\s\S]*while running step 1 of 2/,
  ));

test("without describe, names hold their blocks, and none repeats", () => {
  const { it, names } = smallRunner();
  spec({ it }, "s", ({ given, expect, when }) => {
    const [a, b] = [given("a", "x"), given("b", () => [1])];
    when(
      a.is("y\n"),
      b.is(() => [] as number[]),
      () => {
        expect(
          () => a().length,
          (to) => {
            to.be(2);
            to.be(2);
          },
        );
      },
    );
  });
  const name = 's › when a is "y\\n" and b is [] as number[] › expect a().length › to be 2';
  assert.deepEqual(names(), [name, `${name} (2)`]);
});

test("a failure's stack has no frame of the library", async () => {
  const { tests } = declared(({ expect }) => expect(() => 1).to.be(2));
  const { stack } = await tests[0].body().catch((error) => error);
  assert.match(stack, /\n {4}at .*specs\.test\.ts:\d+:\d+\)?$/);
  assert.doesNotMatch(stack, /dist.\w+\.js|\bsrc.\w+.[\w-]+\.ts/);
});

test("a spec that would test less than it seems to is refused", async () => {
  const one = () => 1;
  const wrong: Array<[(words: Spec) => unknown, RegExp]> = [
    [() => {}, /declares no test/],
    [async ({ expect }) => expect(one).to.be(1), /cannot be async/],
    [({ expect }) => expect(1).to.be(1), /takes a function/],
    [({ expect }) => expect(one), /nothing is expected of this subject/],
    [({ expect }) => expect(one).to("be one"), /nothing is expected here/],
    [({ expect }) => expect(one).to(eq(1)), /write to\.be/],
    [({ expect }) => expect(one).to.be(1, eq(2)), /takes 1 argument, not 2/],
    [({ expect }) => expect(one).to.be(isString), /stands where a matcher is expected/],
    [({ expect }) => expect(one).to.throw().and.be(1), /has no result/],
    [({ expect }) => expect(one).to.change(one).to(1).to(2), /already has its to/],
    [({ expect }) => expect(one).to.only.be(1), /needs it\.only/],
    [({ given }) => given("list", []), /all tests would share one \[\]/],
    [({ given }) => given("n", 1)(), /only while a test runs/],
    [({ given, when }) => when(given("n", 1), () => {}), /overrides such as/],
    [({ story }) => story("empty", () => {}), /has no step/],
  ];
  for (const [block, message] of wrong) refuses(() => declared(block), message);
  await ends(
    ({ expect, story }) => {
      expect(() => expect(one).to.be(2)).to.notThrow();
      story("nested", (step) => void step(() => step(one)));
    },
    /this spec is complete/,
    /this story is complete/,
  );
});

test("a variable given to satisfy stands for what it holds, and unreadable content is no change", async () => {
  const runner = smallRunner();
  spec(runner, "s", ({ given, expect }) => {
    const [isLong, pattern] = [given("isLong", () => (text) => text.length > 5), given("pattern", () => /^a/)];
    const { to } = expect(() => "abc");
    to.satisfy(isLong);
    to.satisfy(pattern).and.satisfy(/c$/);
    to.change(() => [1].values());
  });
  const [long, matching, changing] = await runner.run();
  assert.match(long, /isLong gave false for "abc"/);
  assert.equal(matching, "passed");
  assert.match(changing, /cannot be told whether the value changed/);
});
