import { amended, type TestError } from "../report/test-error";
import { demand } from "./arguments";
import { toTestError } from "./foreign";
import { inFrame } from "./frames";

/** @internal Anything that was thrown, with one more frame around it. */
export function withContext(error: unknown, label: string): TestError {
  const failure = toTestError(error);
  return amended(failure, { context: [label, ...failure.context] });
}

/**
 * Runs `work`, sync or async, and adds "while `label`" to whatever it throws or rejects with.
 *
 * @example
 * const config = context("loading the config", () => loadConfig("app.toml"));
 */
export function context<T>(label: string, work: () => T): T {
  demand(typeof label === "string", context, "context needs a label first", label);
  demand(typeof work === "function", context, "context needs a function to run", work);
  return inFrame((error) => withContext(error, label), work);
}
