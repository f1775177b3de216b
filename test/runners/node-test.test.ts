import { test } from "node:test";
import { checkNodeTest, checkNodeTestLeftovers } from "./node-test";

const NEEDS_HOOK = { skip: !("assert" in test) && "it needs Node 22.14 or later" };

test("node:test's own snapshots become patches, with the bytes of its update flag", NEEDS_HOOK, () =>
  checkNodeTest(process.execPath),
);

test("node:test: tests that may fail or did not run keep their entries", NEEDS_HOOK, () =>
  checkNodeTestLeftovers(process.execPath),
);
