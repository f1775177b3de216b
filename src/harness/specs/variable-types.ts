import type { Cleanup } from "../fixtures/cleanups";

export const BINDING: unique symbol = Symbol.for("test-better.binding");

/** The values that tests can share safely, since none can change them. Any other value must be made by a function. */
export type Primitive = string | number | bigint | boolean | symbol | null | undefined;

/** A value of the running test, read by calling it. It can also be passed uncalled as an expected value. */
export interface Readable<T> {
  (): T;
  readonly [BINDING]: unknown;
}

/**
 * A value that is made when a test first reads it, and remembered until that test ends.
 *
 * @example
 * const price = given("price", 10);
 * const cart = given("cart", () => new Cart([price()]));
 */
export interface Variable<T> extends Readable<T> {
  /**
   * Another value, for the tests of a `when` block. `outer` reads the one that it replaces.
   *
   * @example
   * when(price.is((outer) => outer() * 2), () => to.be(20));
   */
  is(value: (T & Primitive) | ((outer: () => T, cleanup: Cleanup) => T)): Override;
}

/**
 * A condition for `when`, made by a variable's `is`.
 *
 * @example
 * const free: Override = price.is(0);
 */
export interface Override {
  readonly [BINDING]: "override";
}
