import type { Mismatch } from "../../failure/matcher";
import { oneMatcher } from "./coerce";
import { conjunction, disjunction } from "./combine";
import type { ChainableMatcher } from "./types";
import { briefly, type MatchResult, type Rule, runMatcher } from "./verdict";

class Chainable implements Rule {
  /**
   * Held in a function, because Jest and Vitest copy a matcher to show a diff, and a private field would not be copied.
   */
  readonly inner: () => Rule;

  constructor(rule: Rule) {
    this.inner = () => rule;
  }

  /** The inner rule checks for a forgotten `await` itself. */
  get takesPromise(): boolean {
    return true;
  }

  get takesAbsent(): boolean {
    return this.inner().takesAbsent === true;
  }

  get refusesAbsent(): boolean {
    return this.inner().refusesAbsent === true;
  }

  describe(negated = false): string {
    return this.inner().describe(negated);
  }

  brief(): string {
    return briefly(this.inner());
  }

  witness(actual: unknown): Mismatch {
    return this.inner().witness?.(actual) ?? {};
  }

  match(actual: unknown): MatchResult {
    return runMatcher(this.inner(), actual);
  }

  and(...args: unknown[]): Chainable {
    return new Chainable(conjunction([this, oneMatcher(args, this.and)]));
  }

  or(...args: unknown[]): Chainable {
    return new Chainable(disjunction([this, oneMatcher(args, this.or)]));
  }

  asymmetricMatch(actual: unknown): boolean {
    return this.match(actual) === true;
  }

  /** With this mark Jest and Vitest print the matcher by `toAsymmetricMatcher`. */
  get $$typeof(): symbol {
    return Symbol.for("jest.asymmetricMatcher");
  }

  toAsymmetricMatcher(): string {
    return `<${this.describe()}>`;
  }

  toString(): string {
    return this.describe();
  }
}

/** The rule inside a `Chainable`, for matchers that have a fast path for some rules. */
export const innerRule = (rule: Rule): Rule => (rule instanceof Chainable ? rule.inner() : rule);

/** The public form of a rule. */
export function chainable<T>(rule: Rule): ChainableMatcher<T> {
  return new Chainable(rule) as unknown as ChainableMatcher<T>;
}
