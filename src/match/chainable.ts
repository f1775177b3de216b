import type { Mismatch } from "../report/matcher";
import { toMatcher } from "./coerce";
import { conjunction, disjunction } from "./combine";
import type { ChainableMatcher } from "./types";
import { briefly, judge, type Outcome, type Rule } from "./verdict";

class Chainable implements Rule {
  readonly #rule: Rule;

  constructor(rule: Rule) {
    this.#rule = rule;
  }

  /** Its own `match` looks out for promises. */
  get takesPromise(): boolean {
    return true;
  }

  get takesAbsent(): boolean {
    return this.#rule.takesAbsent === true;
  }

  /** The rule inside, for a matcher that has a quicker way with some rules. */
  static unwrap(rule: Rule): Rule {
    return #rule in rule ? rule.#rule : rule;
  }

  describe(negated = false): string {
    return this.#rule.describe(negated);
  }

  brief(): string {
    return briefly(this.#rule);
  }

  witness(actual: unknown): Mismatch {
    return this.#rule.witness?.(actual) ?? {};
  }

  match(actual: unknown): Outcome {
    return judge(this.#rule, actual);
  }

  and(other: unknown): Chainable {
    return new Chainable(conjunction([this, toMatcher(other, this.and)]));
  }

  or(other: unknown): Chainable {
    return new Chainable(disjunction([this, toMatcher(other, this.or)]));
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

export const unwrap: (rule: Rule) => Rule = Chainable.unwrap;

/** The public form of a rule. */
export function chainable<T>(rule: Rule): ChainableMatcher<T> {
  return new Chainable(rule) as unknown as ChainableMatcher<T>;
}
