import type { Preload, Runner } from "../runner";
import { files } from "./files";

const CALLS = /\.assert\.(?:snapshot|fileSnapshot)\(/;

/** Whether this process runs a test file with snapshots as its script, as in `node a.test.js`. */
function isTestScript(): boolean {
  try {
    const text = process.getBuiltinModule("node:fs").readFileSync(process.argv[1] as string, "utf8");
    return /(?:\bfrom |\brequire\()["']node:test["']/.test(text) && CALLS.test(text);
  } catch {
    return false;
  }
}

/**
 * An import of a built-in module cannot be intercepted, so the hook is installed in any process that is sure to run
 * tests.
 */
function watch({ loadHook, claim, allowsHook }: Preload): void {
  if (Number.parseInt(process.versions.node, 10) < 22) return;
  const runsTests =
    process.env.NODE_TEST_CONTEXT !== undefined ||
    /--(?:experimental-)?test-isolation[= ]none/.test(process.execArgv.join(" ")) ||
    isTestScript();
  if (runsTests && claim() && allowsHook()) loadHook<typeof import("./hook")>().hookNodeTest();
}

export const nodeTest: Runner = {
  name: "node-test",
  title: "node:test",
  commands: ["node --test"],
  workerVariable: "NODE_TEST_CONTEXT",
  oldest: "22.14.0",
  calls: CALLS,
  files,
  updateFlags: ["--test-update-snapshots"],
  watch,
};
