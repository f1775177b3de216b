const { cleanUpFixtures, fixture, withFixtures } = tb;

// Jest tells a test nothing of its time-out. Vitest goes without the hook here, to show what its user is told.
if (runner === "jest") cleanUpFixtures(afterAll);

function server(scope) {
  function build(cleanup) {
    const server = process.getBuiltinModule("node:net").createServer().listen(0, "127.0.0.1");
    cleanup(() => log("close", scope));
    cleanup(() => server.close());
  }
  return fixture("server", build, { scope });
}

const hangs = withFixtures({ server: server("test") }, () => new Promise(() => {}));

test(
  "shares",
  withFixtures({ server: server("file") }, () => {}),
);

if (runner === "node") test("hangs", { timeout: 50 }, hangs);
else if (runner === "mocha") test("hangs", hangs).timeout(50);
else test("hangs", hangs, 50);
