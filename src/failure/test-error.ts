import { randomId } from "../base/hash";
import { reasonOf } from "../base/refusal";
import { isLogging, logEvent } from "../host/run/log";
import { errorMessage, errorStack } from "../host/stack/error-stack";
import { palette } from "./color";
import type { Details, Failure, FailureKind, Location } from "./failure";
import { renderFailure } from "./render-failure";

const BRAND = Symbol.for("test-better.TestError");
const MOST_CAUSES = 10;

/** An error's internal data. The id is set only in a run that `tb` started. */
interface Hidden {
  frames: readonly string[];
  id: string | undefined;
}

/**
 * Every failure of this library. It is data first: the message is rendered from the fields.
 *
 * @example
 * try {
 *   assertSnapshot(user, "signup");
 * } catch (error) {
 *   if (error instanceof TestError) console.log(error.kind, error.location, error.details.paths);
 * }
 */
export class TestError extends Error {
  // Not enumerable: runners print an error's enumerable fields, which would show the failure twice.
  declare readonly kind: FailureKind;
  declare readonly summary: string;
  declare readonly location: Location | undefined;
  declare readonly context: string[];
  declare readonly details: Details;

  /** @internal `frames` are the lines of the stack, from the user's call outwards. */
  constructor(failure: Failure, frames: readonly string[] = [], id = isLogging ? randomId() : undefined) {
    super(
      errorMessage(renderFailure(failure, palette())),
      failure.cause === undefined ? undefined : { cause: failure.cause },
    );
    const { kind, summary, location, context = [], details = {} } = failure;
    const stack = errorStack(`TestError: ${this.message}`, frames);
    for (const [name, value] of Object.entries({ kind, summary, location, context, details, stack })) {
      Object.defineProperty(this, name, { value, writable: true, configurable: true });
    }
    Object.defineProperty(this, BRAND, { value: { frames, id } satisfies Hidden });
    if (isLogging) logEvent({ type: "failure", id, kind, summary, location, context });
  }

  /** Also true for an error from another copy of the library, as after `jest.resetModules()`. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** The failure as plain data. */
  toJSON(): Failure & { name: string; message: string } {
    const { name, message, kind, summary, location, context, details } = this;
    return { name, message, kind, summary, location, context, cause: causeData(this.cause, MOST_CAUSES), details };
  }
}

Object.defineProperty(TestError.prototype, "name", { value: "TestError", writable: true, configurable: true });

function causeData(error: unknown, room: number): unknown {
  if (error === undefined || room === 0) return undefined;
  if (error instanceof TestError) return error.toJSON();
  const { name, stack, cause } = Object(error) as Partial<Error>;
  return { name, message: reasonOf(error), stack, cause: causeData(cause, room - 1) };
}

const hiddenIn = (error: TestError): Hidden => (error as unknown as Record<symbol, Hidden>)[BRAND] as Hidden;

/** @internal A copy of the error with some fields replaced. The original stays, since several callers may share it. */
export function amended(error: TestError, changes: Partial<Failure>): TestError {
  const { kind, summary, location, context, cause, details } = error;
  const { frames, id } = hiddenIn(error);
  return new TestError({ kind, summary, location, context, cause, details, ...changes }, frames, id);
}

/** @internal Tells `tb test` that the library caught this error, so that it fails no test. Other values are ignored. */
export function dismiss(error: unknown): void {
  if (isLogging && error instanceof TestError) logEvent({ type: "dismissed", id: hiddenIn(error).id });
}
