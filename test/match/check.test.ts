import assert from "node:assert/strict";
import { test } from "node:test";
import * as t from "test-better";
import { assertSnapshot, check, context, eq, fail, gt, like, lt, orFail, soft, trace, verify } from "test-better";
import { failureOf, messageOf, placeless, rejectionOf } from "./failure";

const user = { name: "Ada", home: { city: "Oslo", zip: null }, tags: ["a", "b"] };
const later = () => new Promise((resolve) => setImmediate(resolve));
const all = (...works: Array<() => unknown>) => works.map(messageOf).join("\n\n");

test("a failure names the expression, expected, actual, the context and the place", () => {
  const port = 9090;
  const error = failureOf(() => context("loading the config", () => check(port).satisfies(eq(8080))));
  assert.equal(
    placeless(error),
    [
      "assertion failed",
      "  check(port).satisfies(eq(8080))",
      "  expected: equal to 8080",
      "    actual: 9090",
      "  while loading the config",
      "  at check.test.ts",
    ].join("\n"),
  );
  const { kind, context: frames, details, location } = JSON.parse(JSON.stringify(error));
  assert.deepEqual([kind, frames], ["assertion", ["loading the config"]]);
  assert.deepEqual(details.mismatches, [{ path: ".", expected: "equal to 8080", actual: "9090" }]);
  assert.match(
    error.stack?.slice(error.message.length).match(/^ {4}at .*/m)?.[0] ?? "",
    RegExp(`test.ts:${location.line}:`),
  );
});

test("a chain shows the link that failed and the way there", () => {
  const length = (text: string) => text.length;
  const messages = all(
    () => check(5).satisfies(gt(1)).violates(gt(2)).satisfies(lt(0)),
    () => check(user, "the user").at(".home").at(".city").satisfies("Bergen"),
    () => check(user).at(".name").map(length).satisfies(gt(3)),
    () => check(user).at(".tags[]").satisfies(["a", "c"]),
    () => check(user).at(".home.zip").some(),
    () => check(user).at(".home.cty"),
    () => check(user).at(".tags[2]"),
    () =>
      check(user)
        // Comments are left out.
        .satisfies(
          like({
            name: "Bob", // This one too.
            home: { city: /^B/ },
          }),
        ),
    () => orFail(user.home.zip, "Ada has a zip code"),
    () => fail("not yet\nat home.js:1:2"),
  );
  assertSnapshot(messages, "chains");
});

test("subjects hand on their values", () => {
  class Person {
    get initial() {
      return "A";
    }
  }
  assert.equal(check(user).satisfies(t.isObject()).value, user);
  assert.equal(check(user).at(".home").some().value, user.home);
  assert.equal(check(user).at(".tags.length").value, 2);
  assert.equal(check(new Map([["a", new Set([7])]])).at(".a[0]").value, 7);
  assert.equal(check(new Headers({ etag: "1" })).at(".etag").value, "1");
  assert.deepEqual(check([new Person()]).at("[].initial").value, ["A"]);
  assert.deepEqual(check({ a: { id: 1 }, b: [{ id: 2 }, 3] }).at(".**.id").value, [1, 2]);
  assert.equal(orFail(0), 0);
  failureOf(() => check({}).at(".toString"));
  failureOf(() => check([{ id: 1 }, {}]).at("[].id"));
});

test("large values get a diff, and long ones are shortened", () => {
  const rows = (changed: number) =>
    Array.from({ length: 40 }, (_, id) => ({ id, name: id === changed ? "?" : `row ${id}` }));
  const { createElement } = require("react");
  const list = (...items: string[]) =>
    createElement("ul", null, ...items.map((item) => createElement("li", null, item)));
  const numbers = Array.from({ length: 5000 }, (_, index) => index);
  const messages = all(
    () => check(rows(7)).satisfies(eq(rows(-1))),
    () => check(rows(-1).slice(1)).satisfies(eq(rows(-1))),
    () => check({ text: "one\ntwo\nthree" }).satisfies(eq({ text: "one\n2\nthree" })),
    () => check(`${"x".repeat(5000)}end`).satisfies(t.endsWith("END")),
    () => check(numbers).violates(t.contains(4000)),
    () => check(numbers).satisfies(t.isContainedIn([1])),
    () => check([list("one", "two")]).satisfies(eq([list("one", "2")])),
    () => check(new Set([1, 2])).satisfies(eq(new Set([2, 1]))),
    () => check({ run: () => 1 }).satisfies(eq({ run: () => 1 })),
    () => check(rows(1).slice(0, 3)).satisfies(t.unorderedElementsAre(rows(-1).slice(0, 3).reverse())),
    () => check("\x1b[2J\u202e").satisfies(eq("")),
  );
  assertSnapshot(messages, "large");
  assert.ok(failureOf(() => check(numbers).satisfies(t.every(lt(0)))).message.length < 2000);
});

test("verify returns the failure", () => {
  assert.deepEqual(verify(1, 1), { ok: true });
  const { ok, error } = verify(user.name, /^B/);
  assert.deepEqual([ok, error?.kind, error?.details.expression], [false, "assertion", "verify(user.name, /^B/)"]);
});

test("promises resolve, reject and complete", async () => {
  const broken = () => Promise.reject(new RangeError("too far", { cause: new Error("the edge") }));
  assert.equal((await check(Promise.resolve(1)).resolves(1)).value, 1);
  assert.equal((await check(Promise.resolve(1)).completesWithin(60_000)).value, 1);
  for (const expected of [RangeError, "too far", /far/, t.hasCause("the edge")])
    await check(broken()).rejects(expected);
  (await check(broken()).rejects()).at(".cause.message").satisfies("the edge");
  const errors = await Promise.all(
    [
      check(Promise.resolve(1)).resolves(undefined),
      check(broken()).resolves(),
      check(Promise.resolve(1)).rejects(),
      check(broken()).rejects("far"),
      check(broken()).completesWithin(60_000),
      check(new Promise(() => {}), "the upload").completesWithin(5),
    ].map(rejectionOf),
  );
  assert.deepEqual([errors[1]?.cause instanceof RangeError, errors[5]?.kind], [true, "timeout"]);
  assertSnapshot(errors.map(placeless).join("\n\n"), "promises");
});

test("context nests, sync and async, and keeps a foreign error", async () => {
  const foreign = new TypeError("bad port", { cause: new SyntaxError("not a number") });
  const error = await rejectionOf(
    context("starting", async () => {
      await later();
      context("reading the port", () => {
        throw foreign;
      });
    }),
  );
  assert.deepEqual(error.context, ["starting", "reading the port"]);
  assert.equal(error.cause, foreign);
  assert.equal(foreign.message, "bad port");
  assert.ok(error.stack?.endsWith(foreign.stack?.slice(foreign.stack.indexOf("\n")) ?? "?"));
  assert.equal(
    placeless(error),
    "TypeError: bad port\n  caused by SyntaxError: not a number\n  while reading the port\n  while starting\n  at check.test.ts",
  );
  assert.equal(await context("a", async () => context("b", () => 1)), 1);
  assert.equal((await rejectionOf(context("a", () => Promise.reject(undefined)))).summary, "undefined was thrown");
});

test("soft lists every failure, each with its own place", () => {
  const error = failureOf(() =>
    soft((s) => {
      s.check(1).satisfies(2).satisfies(1).satisfies(3);
      s.context("looking at the home", () => s.check(user).at(".home.zip").some().satisfies("skipped"));
      s.run(() => assert.ok(false, "from node:assert"));
      s.run(() => soft((inner) => inner.check("a").satisfies("b").satisfies("c")));
      return context("reading on", () => s.check(user).at(".age").value);
    }),
  );
  assert.equal(new Set(error.details.failures?.map(({ location }) => JSON.stringify(location))).size, 6);
  assertSnapshot(placeless(error), "soft");
  assert.equal(
    soft((s) => s.check(1).satisfies(1).value),
    1,
  );
  assert.equal(failureOf(() => soft((s) => s.check(1).satisfies(2))).summary, "assertion failed");
});

test("an async soft waits for what it started, and keeps concurrent contexts apart", async () => {
  const error = await rejectionOf(
    soft(async (s) => {
      const job = async (name: string) => {
        await later();
        s.check(name).satisfies("?");
      };
      await Promise.all(["a", "b"].map((name) => s.context(name, () => job(name))));
      s.check(later()).rejects();
      s.run(() => later().then(() => fail("late")));
    }),
  );
  assert.deepEqual(
    error.details.failures?.map((failure) => failure.context),
    [["a"], ["b"], [], []],
  );
});

test("no failure is lost after soft has ended", async () => {
  const escaped = soft((s) => s);
  failureOf(() => escaped.check(1).satisfies(2));
  failureOf(() => escaped.run(() => fail("late")));
  let pending: Promise<unknown> = Promise.resolve();
  const error = failureOf(() =>
    soft((s) => {
      pending = s.check(later()).rejects();
    }),
  );
  assert.match(error.message, /soft ended before an asynchronous assertion/);
  await rejectionOf(pending);
});

test("trace shows its breadcrumbs, as they were, only in a failure", async () => {
  assert.equal(
    trace((t) => t.value("n", 1)),
    1,
  );
  const cart = ["tea"];
  const error = await rejectionOf(
    trace(async (t) => {
      t.step("fill the cart");
      t.value("cart", cart).push("milk");
      await later();
      trace((inner) => {
        inner.step("pay");
        fail("declined");
      });
    }),
  );
  assert.equal(
    placeless(error),
    'declined\n  trace:\n    - fill the cart\n    - cart = ["tea"]\n    - pay\n  at check.test.ts',
  );
  const softly = failureOf(() =>
    soft((s) =>
      trace((t) => {
        for (let step = 0; step < 105; step++) t.step(`step ${step}`);
        s.check(1).satisfies(2);
      }),
    ),
  );
  assert.deepEqual(softly.details.trace?.slice(0, 2), ["… 5 earlier notes", "step 5"]);
});

test("setColor colours the message", () => {
  t.setColor("always");
  const { message } = failureOf(() => check(1).satisfies(2));
  t.setColor("never");
  assert.ok(message.includes("\x1b[31mequal to 2\x1b[39m"));
  assert.equal(failureOf(() => t.setColor("sometimes")).kind, "usage");
});

test("a passing check describes nothing and captures no stack", (test) => {
  const loud = { describe: () => assert.fail("described"), match: (actual: unknown) => actual === 1 };
  const capture = test.mock.method(Error, "captureStackTrace");
  check(1)
    .satisfies(loud)
    .satisfies(t.anyOf(t.not(loud), loud));
  check([2, 1])
    .satisfies(t.contains(loud))
    .violates(t.every(loud))
    .satisfies(t.unorderedElementsAre([loud, 2]));
  check({ a: 1 })
    .satisfies(like({ a: loud }))
    .satisfies(eq({ a: loud }))
    .at(".a")
    .some()
    .map(String);
  verify(1, loud);
  assert.equal(capture.mock.callCount(), 0);
});
