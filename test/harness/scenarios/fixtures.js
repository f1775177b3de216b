const { check, cleanUpFixtures, eq, fixture, tempDir, withFixtures } = tb;

// The other three are found without it.
if (runner === "vitest") cleanUpFixtures(afterAll);

function logged(name, options) {
  const build = async (cleanup) => {
    log("open", name);
    await new Promise((resolve) => setImmediate(resolve));
    cleanup(async () => log("close", name));
    return name;
  };
  return fixture(name, build, options);
}

const pool = logged("pool", { scope: "file" });
const server = logged("server", { scope: "file", uses: { pool } });
const db = logged("db", { uses: { pool } });
const user = logged("user", { uses: { db } });
const broken = fixture(
  "mailer",
  (cleanup) => {
    cleanup(() => log("close half a mailer"));
    throw new RangeError("no port left");
  },
  { uses: { db } },
);
const leaky = fixture("leaky", (cleanup) => cleanup(() => Promise.reject(new Error("cannot close"))));

describe("fixtures", () => {
  describe("at once", ...(runner === "node" ? [{ concurrency: true }] : []), () => {
    const concurrent = test.concurrent ?? test;
    const body = withFixtures({ server }, ({ server }) => check(server).satisfies(eq("server")));
    for (const name of ["one", "two", "three"]) concurrent(name, body);
  });

  describe("in turn", () => {
    const fails = () => {
      log("test");
      check(1).satisfies(eq(2));
    };
    test("a failing test", withFixtures({ user, db }, fails));
    test(
      "a broken fixture",
      withFixtures({ broken }, () => log("never")),
    );
    test("a failing test and clean-up", withFixtures({ db, leaky }, fails));
    test(
      "a failing clean-up",
      withFixtures({ leaky }, () => {}),
    );
    test(
      "done",
      withFixtures({}, (_values, _context, done) => done()),
    );
    test(
      "a copied folder",
      withFixtures({ dir: tempDir({ from: "site" }) }, ({ dir }) => {
        check(dir.read("a/index.html")).satisfies(eq("hello"));
        dir.write("a/index.html", "changed");
        fs.writeFileSync("folder.txt", dir.path);
      }),
    );
    if (runner === "vitest") {
      const extended = test.extend({ port: ({ task: _ }, use) => use(80) });
      extended(
        "the context",
        withFixtures({}, (_, { port }) => check(port).satisfies(eq(80))),
      );
    } else if (runner === "node") {
      test(
        "the context",
        withFixtures({}, (_, t) => check(t.name).satisfies(eq("the context"))),
      );
    } else {
      const usesThis = function () {
        check(runner === "mocha" ? this.test.title : this.title).satisfies(eq("the context"));
      };
      beforeEach(function () {
        this.title = "the context";
      });
      test("the context", withFixtures({}, usesThis));
    }
  });
});
