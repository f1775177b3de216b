// Compiled, never run. fast-check is not installed, and libraries' declarations are checked.
import {
  assertSnapshot,
  cases,
  eq,
  fixture,
  globCases,
  gt,
  hasLength,
  startsWith,
  type TempDir,
  tempDir,
  withBody,
  withFixtures,
} from "test-better";
import { forAll, type Strategy } from "test-better/property";
import { type Expectations, spec, type Variable } from "test-better/spec";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** `is<number>()(value)` compiles only if the value's type is exactly that, so not for `any`. */
declare function is<A>(): <B>(value: B, ...same: Same<A, B> extends true ? [] : [never]) => void;
declare function test(name: string, body: () => Promise<void>): void;

const db = fixture("db", async (_cleanup, { dir }) => ({ path: dir.path }), { uses: { dir: tempDir() } });
test(
  "fixtures",
  withFixtures({ db, dir: tempDir() }, ({ db, dir }) => {
    is<{ path: string }>()(db);
    is<TempDir>()(dir);
  }),
);
// @ts-expect-error: it was not asked for
withFixtures({ db }, ({ dir }) => dir);

cases(
  test,
  "tuples",
  [
    [1, "a"],
    [2, "b"],
  ],
  (n, text) => [is<number>()(n), is<string>()(text)],
);
cases(test, "labels", { one: [1, "a"] }, (n, text) => [is<number>()(n), is<string>()(text)]);
cases(test, "objects", [{ label: "one", n: 1 }], ({ n }) => is<number>()(n));
cases(
  test,
  "with fixtures",
  [[1, "a"]],
  withFixtures({ db }, ({ db }, n, text) => [is<string>()(db.path), is<number>()(n), is<string>()(text)]),
);
globCases(test, "*.md", (file) => is<string>()(file.text));
globCases(
  test,
  "*.md",
  withFixtures({ db }, (_, file) => is<string>()(file.text)),
);

const dice: Strategy<number> = { generate: (random) => Math.ceil(random() * 6) };
is<undefined>()(forAll(dice, (n) => is<number>()(n)));

declare class Account {
  balance: number;
  owner: string;
  constructor(balance: number);
  withdraw(amount: number): Promise<{ id: string; amount: number; tags: string[] }>;
}

spec({ it: test }, "Account", ({ given, expect, when, story, uses }) => {
  const account = given("account", () => new Account(opening()));
  const opening = given("opening", 100);
  const open = given("open", true);
  const note = given<string | null>("note", null);
  const tags = given("tags", () => ["a"]);
  const later = given("later", async () => 1);
  const { dir } = uses({ dir: tempDir() });
  is<Variable<number>>()(opening);
  is<Account>()(account());
  is<TempDir>()(dir());
  // @ts-expect-error: tests would share it
  given("list", [1]);

  const hasId = <T extends { id: string }>(to: Expectations<T>) => to.have((each) => each.id, startsWith("r"));

  expect(
    () => account().withdraw(opening()),
    (to) => {
      hasId(to);
      to.have("amount", opening).and.have("id", /^r/).and.have("tags", hasLength(1)).and.have("amount", later);
      to.have((receipt) => receipt.amount, gt(0))
        .and.make(later, eq(1))
        .and.have("tags", []);
      to.satisfy((receipt) => is<number>()(receipt.amount));
      to.change(() => account().balance)
        .from(100)
        .by(-100)
        .soThat((before, after) => [is<number>()(before), is<number>()(after)]);
      to("be named").throw(RangeError).and.notChange(account);
      when(
        opening.is(0),
        open.is(false),
        note.is("a"),
        tags.is(() => []),
        () => to.skip.throw(),
      );
      when(
        "doubled",
        opening.is((outer) => outer() * 2),
        () => to.notThrow(),
      );
      // @ts-expect-error: no such field
      to.have("amuont", 1);
      // @ts-expect-error: a number is no string
      to.have("amount", startsWith("a"));
      // @ts-expect-error: nor in a projection
      to.have((receipt) => receipt.amount, "a");
      // @ts-expect-error: nor in a variable
      to.have("id", opening);
      // @ts-expect-error: strings have no difference
      to.change(() => account().owner).by(1);
      // @ts-expect-error: the variable holds numbers
      opening.is("a");
      // @ts-expect-error: tests would share it
      tags.is([]);
    },
  );
  expect(() => 1 + 1).to.be(2);
  // @ts-expect-error: a number is no string
  expect(() => 1 + 1).to.be("2");

  story("steps", (step) => {
    const receipt = step("pay", () => account().withdraw(1));
    step(() => is<string>()(receipt().id));
  });
});

const shared = { format: "json", scrub: ["uuids"] };
assertSnapshot(1, "shared", shared);
is<{ id: number }>()((await withBody<{ id: number }>(new Response("{}"))).body);
