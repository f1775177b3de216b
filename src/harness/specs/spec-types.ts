import type { Cleanup } from "../fixtures/cleanups";
import type { Fixtures, FixtureValues } from "../fixtures/definition";
import type { RegisterTest } from "../test-function";
import type { Expectations, To } from "./outcome-types";
import type { Override, Primitive, Readable, Variable } from "./variable-types";

/**
 * The runner's functions for declaring tests. Without `describe`, each test's name includes those of its blocks.
 *
 * @example
 * const playwright: Runner = { describe: test.describe, it: test };
 */
export interface Runner {
  describe?: (name: string, body: () => void) => unknown;
  it: RegisterTest;
}

type Declared<T> = Readable<T> & { readonly to: Expectations<T> };

/**
 * Declares the next step of a story. Later steps can read its result by calling what it returns.
 *
 * @example
 * const saved = step("save", () => notes().add("milk"));
 * step(() => notes().get(saved().id)).to.have("text", "milk");
 */
export interface Step {
  <T>(action: () => T): Declared<Awaited<T>>;
  <T>(name: string, action: () => T): Declared<Awaited<T>>;
}

/**
 * The functions that a spec's block receives. Each acts on the block that it is called in.
 *
 * @example
 * const withLog = ({ before }: Spec) => before(() => log.clear());
 */
export interface Spec {
  /** Declares a variable: RSpec's `let`. */
  given<T>(name: string, make: (cleanup: Cleanup) => T): Variable<T>;
  given(name: string, value: boolean): Variable<boolean>;
  given<T>(name: string, value: T & Primitive): Variable<T>;
  /** Builds fixtures before each test of this block, and gives their values as variables. */
  uses<Given extends Fixtures>(fixtures: Given): { [Name in keyof Given]: Variable<FixtureValues<Given>[Name]> };
  /** A subject, with a block of tests for it. */
  expect<T>(subject: () => T, block: (to: To<Awaited<T>>) => void): void;
  expect<T>(name: string, subject: () => T, block: (to: To<Awaited<T>>) => void): void;
  /** A subject without a block: `expect(() => 1 + 1).to.be(2)`. */
  expect<T>(subject: () => T): { readonly to: To<Awaited<T>> };
  expect<T>(name: string, subject: () => T): { readonly to: To<Awaited<T>> };
  /** A block in which variables have other values. A text names it; otherwise its overrides do. */
  when(...all: [condition: string | Override, ...overrides: Override[], block: () => void]): void;
  /** Runs before each test of this block, after the hooks of the blocks around it. */
  before(hook: (cleanup: Cleanup) => unknown): void;
  /** Runs after each test of this block, whatever failed, and before the hooks of the blocks around it. */
  after(hook: () => unknown): void;
  /** One test of several steps. It ends at the first step that fails. */
  story(name: string, steps: (step: Step) => void): void;
}
