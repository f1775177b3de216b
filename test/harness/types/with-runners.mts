// Compiled, never run: the real types of fast-check and of the runners fit.
import * as node from "node:test";
import * as jest from "@jest/globals";
import fc from "fast-check";
import { cases, cleanUpFixtures, tempDir, withFixtures } from "test-better";
import { forAll } from "test-better/property";
import { spec } from "test-better/spec";
import * as vitest from "vitest";

const dir = tempDir();

node.test(
  "context",
  withFixtures({ dir }, ({ dir }, t) => t.diagnostic(dir.path)),
);
vitest.test(
  "context",
  withFixtures({ dir }, ({ dir }, { skip }: vitest.TestContext) => skip(dir.path)),
);
jest.test(
  "no context",
  withFixtures({ dir }, ({ dir }) => dir.path),
);

cleanUpFixtures(node.after);
cleanUpFixtures(vitest.afterAll);
cleanUpFixtures(jest.afterAll);

cases(node.test, "rows", [[1, 2]], (a, b) => a + b);
cases(vitest.test.concurrent, "rows", [[1, 2]], (a, b) => a + b);
cases(jest.test.skip, "rows", [[1, 2]], (a, b) => a + b);
cases(node.test, "context", [[1]], (n, t: node.TestContext) => t.diagnostic(n.toFixed()));

spec(node, "s", ({ expect }) => expect(() => 1).to.be(1));
spec(vitest, "s", ({ expect }) => expect(() => 1).to.be(1));
spec(jest, "s", ({ expect }) => expect(() => 1).to.be(1));

forAll(fc.nat(), fc.string(), { generate: () => [true] }, (n, text, flags) => text.repeat(n).length > flags.length);
forAll(fc.record({ n: fc.nat() }), async ({ n }) => n.toFixed(), { runs: 1 }) satisfies Promise<void>;
forAll({ runs: 1 }, fc.nat(), (n) => n.toFixed());
forAll(fc.nat(), { runs: 1 }, async (n) => n.toFixed()) satisfies Promise<void>;
// @ts-expect-error: a number has no length
forAll(fc.nat(), (n) => n.length);
// @ts-expect-error: nor with options
forAll(fc.nat(), (n) => n.length, { runs: 1 });
// @ts-expect-error: no such option
forAll(fc.nat(), () => true, { numRuns: 1 });
