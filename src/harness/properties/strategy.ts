/**
 * A source of inputs for `forAll` that is not a fast-check arbitrary.
 *
 * @example
 * const dice: Strategy<number> = {
 *   generate: (random) => 1 + Math.floor(random() * 6),
 *   shrink: (value) => (value > 1 ? [1, value - 1] : []),
 * };
 */
export interface Strategy<T> {
  /** Makes one value. `random` stands in for `Math.random`, and follows the seed. */
  generate(random: () => number): T;
  /** Simpler values to try in place of one that failed, the simplest first. */
  shrink?(value: T): Iterable<T>;
}

/** The shape of a fast-check arbitrary, declared here so that these types compile where fast-check is not installed. */
export interface Arbitrary<T> {
  generate(random: never, bias: never): { readonly value: T };
  canShrinkWithoutContext(value: unknown): boolean;
}

export type Source = Arbitrary<unknown> | Strategy<unknown>;

/** The values that some arbitraries and strategies make. */
export type Inputs<Sources extends readonly unknown[]> = {
  [Index in keyof Sources]: Sources[Index] extends Arbitrary<infer T>
    ? T
    : Sources[Index] extends Strategy<infer T>
      ? T
      : never;
};
