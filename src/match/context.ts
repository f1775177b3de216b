import { amended, type TestError } from "../failure/test-error";
import type { Boundary } from "../host/stack/frames";
import { demand, demandWork } from "./arguments";
import { inFrame } from "./failure-frames";
import { toTestError } from "./messages/foreign-errors";

/** @internal Turns anything that was thrown into a `TestError` with one more context label. */
export function withContext(error: unknown, label: string): TestError {
  const failure = toTestError(error);
  return amended(failure, { context: [label, ...failure.context] });
}

/** @internal */
export function checkContext(label: unknown, work: unknown, boundary: Boundary): void {
  demand(typeof label === "string", boundary, "context needs a label first", label);
  demandWork(work, boundary, "context needs a function to run");
}

/**
 * Runs `work`, sync or async, and adds "while `label`" to whatever it throws or rejects with.
 *
 * @example
 * const config = context("loading the config", () => loadConfig("app.toml"));
 */
export function context<T>(label: string, work: () => T): T {
  checkContext(label, work, context);
  return inFrame((error) => withContext(error, label), work);
}
