// Errors that are not this library's, as part of its failures.

import { isObjectLike } from "../../base/thenable";
import type { Failure, Location } from "../../failure/failure";
import { TestError } from "../../failure/test-error";
import { util } from "../../host/builtins";
import { framePaths } from "../../host/paths";
import { displayPath } from "../../host/project";
import { frameLines, parseFrame } from "../../host/stack/frames";
import { isError } from "../../value/kinds/exotic";
import { className } from "../../value/tags";
import { show } from "./show";

const MOST_CAUSES = 5;
const MOST_CHARACTERS = 4000;

/** `TypeError: message`, or the value if something else was thrown. */
export function errorHeadline(error: unknown): string {
  if (!isError(error)) return show(error);
  const name = error.name === "Error" ? className(error) : error.name;
  const message = util.stripVTControlCharacters(String(error.message)).trimEnd();
  const short = message.length > MOST_CHARACTERS ? `${message.slice(0, MOST_CHARACTERS)}…` : message;
  return short === "" ? name : `${name}: ${short}`;
}

/** Whether an error is how Vitest, Mocha or Playwright skips a running test. It must reach the runner unchanged. */
export function isSkip(error: unknown): boolean {
  if (!isObjectLike(error)) return false;
  const { code, message } = error as { code?: unknown; message?: unknown };
  return (
    code === "VITEST_PENDING" ||
    (typeof message === "string" && /^a?sync skip; aborting execution$|^Test is skipped: /.test(message))
  );
}

/** The frames of an error's stack, without any lines of its message that look like one. */
function framesOf(error: unknown): string[] {
  if (!isError(error) || typeof error.stack !== "string") return [];
  return frameLines({ stack: error.stack.replace(String(error.message), "") });
}

function errorLocation(error: unknown): Location | undefined {
  for (const { name, line, column } of framesOf(error).flatMap(parseFrame)) {
    const [file] = framePaths(name);
    if (file !== undefined && !/[\\/]node_modules[\\/]/.test(file)) return { file: displayPath(file), line, column };
  }
  return undefined;
}

/** A line for each error further down the `cause` chain, and in an AggregateError, whose own message is often empty. */
export function causesOf(error: unknown): string[] {
  const chain = new Set([error]);
  for (const each of chain) {
    if (!isError(each)) continue;
    const { cause, errors } = each as Partial<AggregateError>;
    for (const next of [cause, ...(Array.isArray(errors) ? errors.filter(isError) : [])]) {
      if (next !== undefined && chain.size <= MOST_CAUSES) chain.add(next);
    }
  }
  return [...chain].slice(1).map((cause) => `caused by ${errorHeadline(cause)}`);
}

/** Anything that was thrown, as a `TestError` with it as the cause. */
export function toTestError(error: unknown): TestError {
  if (error instanceof TestError) return error;
  const failure: Failure = {
    kind: "assertion",
    summary: isError(error) ? errorHeadline(error) : `${show(error)} was thrown`,
    location: errorLocation(error),
    cause: error,
    details: { notes: causesOf(error) },
  };
  return new TestError(failure, framesOf(error));
}
