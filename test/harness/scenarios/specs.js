const { gt, inlineSnapshot, tempDir } = tb;

class Account {
  entries = [];
  constructor(balance) {
    this.balance = balance;
  }
  withdraw(amount) {
    if (amount > this.balance) throw new RangeError("insufficient funds");
    this.balance -= amount;
    this.entries.push(amount);
    return { amount, left: this.balance };
  }
}

specs.spec({ describe, it: test }, "specs", ({ given, expect, when, before, after, story, uses }) => {
  const account = given("account", () => new Account(opening()));
  const opening = given("opening", 100);
  const amount = given("amount", 30);
  const balance = () => account().balance;

  expect(
    () => account().withdraw(amount()),
    (to) => {
      to.have("amount", amount).and.change(balance).from(100).to(70);
      to.have((receipt) => receipt.left, gt(0)).and.make(() => account().entries, [30]);
      to.change(() => account().entries);
      to.matchSnapshot(inlineSnapshot("amount: 30\nleft: 70"));
      to("report each failure")
        .have("left", 1)
        .and.change(balance)
        .by(-1)
        .and.notChange(() => account().entries);
      to.throw();
      to.skip.be(null);
      when(
        amount.is((outer) => outer() * 4),
        () => {
          to.throw(RangeError).and.notChange(balance);
          to.notThrow();
          when(opening.is(120), () => to.have("left", 0));
        },
      );
      when(
        opening.is(() => account().balance),
        () => to("find the cycle").throw(),
      );
      when(
        "the amount is broken",
        amount.is(() => JSON.parse("null").size),
        () => to.throw(),
      );
    },
  );

  when("there are hooks", () => {
    const { dir } = uses({ dir: tempDir() });
    const file = given("file", async (cleanup) => {
      cleanup(() => log("variable's clean-up"));
      return dir().write("a.txt", "text");
    });
    after(async () => log("outer after", fs.existsSync(await file())));
    when("they nest", () => {
      before(() => log("inner before"));
      after(() => {
        log("inner after");
        throw new Error("cannot tidy up");
      });
      expect("a file", async () => fs.readFileSync(await file(), "utf8")).to.be("other text");
    });
    before(async () => log("outer before"));
  });

  story("spends it all", (step) => {
    const first = step(() => account().withdraw(60));
    step("the rest", () => account().withdraw(first().left))
      .to.change(balance)
      .to(0);
    step(() => account().withdraw(1)).to.throw(/insufficient/);
  });

  story("stops at a failing step", (step) => {
    step(balance).to.be(100);
    step("overdraw", () => account().withdraw(101));
    step(() => log("never"));
  });
});
