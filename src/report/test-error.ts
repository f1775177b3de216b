import { reasonOf } from "../host/refusal";
import { palette } from "./color";
import type { Details, Failure, FailureKind, Location } from "./failure";
import { renderFailure } from "./render-failure";

const BRAND = Symbol.for("test-better.TestError");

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
  constructor(failure: Failure, frames: readonly string[] = []) {
    super(renderFailure(failure, palette()), failure.cause === undefined ? undefined : { cause: failure.cause });
    const { kind, summary, location, context = [], details = {} } = failure;
    const stack = [`TestError: ${this.message}`, ...frames].join("\n");
    for (const [name, value] of Object.entries({ kind, summary, location, context, details, stack })) {
      Object.defineProperty(this, name, { value, writable: true, configurable: true });
    }
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** Also true for an error from another copy of the library, as after `jest.resetModules()`. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** The failure as plain data. */
  toJSON(): Failure & { name: string; message: string } {
    const { name, message, kind, summary, location, context, details } = this;
    const cause =
      this.cause === undefined || this.cause instanceof TestError
        ? this.cause?.toJSON()
        : { name: (this.cause as Error | null)?.name, message: reasonOf(this.cause) };
    return { name, message, kind, summary, location, context, cause, details };
  }
}

Object.defineProperty(TestError.prototype, "name", { value: "TestError", writable: true, configurable: true });
