import assert from "node:assert/strict";
import { setColor, TestError } from "test-better";

setColor("never");

export function failureOf(work: () => unknown): TestError {
  try {
    work();
  } catch (error) {
    assert.ok(error instanceof TestError, error as Error);
    return error;
  }
  return assert.fail(`it passed: ${work}`);
}

export async function rejectionOf(work: PromiseLike<unknown>): Promise<TestError> {
  const error = await work.then(
    () => assert.fail("it passed"),
    (reason) => reason,
  );
  assert.ok(error instanceof TestError, error);
  return error;
}

/** A message without its line and column numbers, which move as a test file is edited. */
export const placeless = ({ message }: Error) => message.replace(/at \S*?([\w.-]+):\d+:\d+/g, "at $1");

export const messageOf = (work: () => unknown) => placeless(failureOf(work));

/** What a matcher says, without the expression and the place. */
export const findingsOf = (error: TestError) =>
  error.message
    .split("\n")
    .filter((line) => line.trim() !== error.details.expression && !/^ {2}at \S+:\d+:\d+$/.test(line))
    .join("\n");
