import type { Runner } from "../runner";

export const nodeTest: Runner = {
  name: "node-test",
  title: "node:test",
  commands: ["node --test"],
  workerVariable: "NODE_TEST_CONTEXT",
  calls: /\.assert\.(?:snapshot|fileSnapshot)\(/,
  updateFlags: ["--test-update-snapshots"],
};
