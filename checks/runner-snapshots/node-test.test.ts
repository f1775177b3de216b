import { test } from "node:test";
import { checkNodeTest, checkNodeTestLeftovers } from "../../test/runners/node-test";
import { nodeProgram } from "../conda-forge";

for (const major of [22, 24] as const) {
  test(`Node ${major}: accepting every patch gives the bytes of the update flag`, () =>
    checkNodeTest(nodeProgram(major)));
  test(`Node ${major}: tests that may fail or did not run keep their entries`, () =>
    checkNodeTestLeftovers(nodeProgram(major)));
}
