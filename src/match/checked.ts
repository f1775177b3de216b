// The subject behind `check` and `soft`. Nothing is captured or read until an assertion fails.

import { isThenable } from "../base/thenable";
import { mustBeAwaited } from "../failure/awaited";
import { asTestError, type CallOrigin, captureOrigin, failureFrom, misuse } from "../failure/raise";
import { dismiss, type TestError } from "../failure/test-error";
import { CallSite } from "../host/stack/call-site";
import type { Boundary } from "../host/stack/frames";
import { assertInline, assertMaybeNamed } from "../snapshot/assert";
import { formatPath } from "../value/path";
import { demand, selectorOf } from "./arguments";
import { checkDuration, strictlyInTime } from "./deadline";
import { type About, failureOf } from "./messages/explain";
import { expressionAt } from "./messages/expression";
import { causesOf, errorHeadline } from "./messages/foreign-errors";
import { abandon, show } from "./messages/show";
import { hintsOn, isSingle, type Reached, reach } from "./patterns/reach";
import { ifGiven, oneMatcher, toMatcher } from "./rules/coerce";
import { negation } from "./rules/combine";
import { toErrorRule } from "./rules/error-rule";
import { type Miss, type Rule, runMatcher } from "./rules/verdict";

/** Where a soft subject's failures go. */
export interface Collector {
  /** Records a failure, or throws it if `soft` has already ended. */
  record(error: unknown): void;
  /** Registers async work that `soft` must wait for. */
  track<T>(work: Promise<T>): Promise<T>;
}

export interface Trail extends Omit<About, "name"> {
  collector?: Collector;
  /** The recorded failure that left the subject without a value. Further assertions on it are skipped. */
  lost?: TestError;
}

export function refusePromise(value: unknown, boundary: Boundary): void {
  if (!isThenable(value)) return;
  abandon(value);
  throw misuse(boundary, "the value is a promise: await it first, or write await check(promise).resolves(…)");
}

/** Steps such as `at` and `map` take no matcher. One that was passed by mistake would never run. */
function refuseMatcher(more: readonly unknown[], boundary: Boundary): void {
  if (more.length > 0) throw misuse(boundary, `${boundary.name} takes no matcher: go on with .satisfies(matcher)`);
}

const missOf = (expected: string, actual: string, notes?: string[], cause?: unknown): Miss => ({
  explain: () => [{ expected, actual, notes, cause }],
});

export class Checked {
  readonly #value: unknown;
  readonly #trail: Trail;

  constructor(value: unknown, trail: Trail) {
    this.#value = value;
    this.#trail = trail;
  }

  get value(): unknown {
    if (this.#trail.lost) throw this.#trail.lost;
    return this.#value;
  }

  satisfies(...args: unknown[]): Checked {
    return this.#assert(this.#ruleOf(args, this.satisfies), this.satisfies);
  }

  violates(...args: unknown[]): Checked {
    return this.#assert(negation(this.#ruleOf(args, this.violates)), this.violates);
  }

  map(project: (value: unknown) => unknown, ...more: unknown[]): Checked {
    refuseMatcher(more, this.map);
    demand(typeof project === "function", this.map, "map needs a function", project);
    if (this.#trail.lost) return this;
    refusePromise(this.#value, this.map);
    return this.#next(project(this.#value), `map(${project.name || "…"})`);
  }

  at(text: string, ...more: unknown[]): Checked {
    refuseMatcher(more, this.at);
    const selector = selectorOf(text, this.at);
    if (this.#trail.lost) return this;
    refusePromise(this.#value, this.at);
    let reached: Reached;
    try {
      reached = reach(this.#value, selector);
    } catch (error) {
      throw asTestError(error, this.at);
    }
    const { found, missing } = reached;
    const [first] = found;
    if (first === undefined || missing.length > 0) {
      const notes = missing
        .slice(0, 5)
        .map((gap) => [`${formatPath(gap.path)} is missing`, ...hintsOn(gap)].join("; "));
      return this.#failWith(missOf(`a value at ${text}`, show(this.#value), notes), captureOrigin(this.at), "at");
    }
    if (!isSingle(selector))
      return this.#next(
        found.map(({ value }) => value),
        `at(${text})`,
      );
    const { path = [] } = this.#trail;
    return new Checked(first.value, { ...this.#trail, path: [...path, ...first.path] });
  }

  some(...more: unknown[]): Checked {
    refuseMatcher(more, this.some);
    if (this.#trail.lost) return this;
    refusePromise(this.#value, this.some);
    if (this.#value !== null && this.#value !== undefined) return this;
    return this.#failWith(missOf("neither null nor undefined", show(this.#value)), captureOrigin(this.some), "some");
  }

  matchesSnapshot(...rest: unknown[]): Checked {
    const invocation = { boundary: this.matchesSnapshot, site: new CallSite(this.matchesSnapshot) };
    return this.#snapshot(() => assertMaybeNamed(invocation, this.#value, rest));
  }

  matchesInlineSnapshot(...rest: unknown[]): Checked {
    const invocation = { boundary: this.matchesInlineSnapshot, site: new CallSite(this.matchesInlineSnapshot) };
    return this.#snapshot(() => assertInline(invocation, "matchesInlineSnapshot", this.#value, rest));
  }

  resolves(...args: unknown[]): Promise<Checked> {
    const rule = ifGiven(args, this.resolves, toMatcher);
    return this.#await(this.resolves, (promise, origin) =>
      promise.then(
        (value) => this.#next(value).#assertFrom(rule, origin, "resolves"),
        (reason) => this.#rejected(reason, origin, "resolves"),
      ),
    );
  }

  rejects(...args: unknown[]): Promise<Checked> {
    const rule = ifGiven(args, this.rejects, toErrorRule);
    return this.#await(this.rejects, (promise, origin) =>
      promise.then(
        (value) => this.#failWith(missOf("a promise that rejects", `fulfilled with ${show(value)}`), origin, "rejects"),
        (reason) => {
          dismiss(reason);
          return this.#next(reason).#assertFrom(rule, origin, "rejects");
        },
      ),
    );
  }

  completesWithin(ms: number, ...more: unknown[]): Promise<Checked> {
    refuseMatcher(more, this.completesWithin);
    checkDuration(ms, "the time limit", this.completesWithin);
    const late = (origin: CallOrigin): TestError =>
      failureFrom(origin, {
        kind: "timeout",
        summary: `${this.#trail.label ?? "the promise"} did not complete within ${ms} ms`,
        details: { expression: expressionAt(origin.site, "completesWithin") },
      });
    return this.#await(this.completesWithin, (promise, origin) =>
      strictlyInTime(ms, () => promise).then(
        (result) => (result ? this.#next(result.value) : this.#failAndSkipRest(late(origin))),
        (reason) => this.#rejected(reason, origin, "completesWithin"),
      ),
    );
  }

  #ruleOf(args: unknown[], boundary: Boundary): Rule {
    refusePromise(this.#value, boundary);
    return oneMatcher(args, boundary);
  }

  #assert(rule: Rule, boundary: Boundary): Checked {
    const outcome = this.#trail.lost ? true : runMatcher(rule, this.#value);
    if (outcome !== true)
      this.#fail(failureOf(outcome, captureOrigin(boundary), { ...this.#trail, name: boundary.name }));
    return this;
  }

  #assertFrom(rule: Rule | undefined, origin: CallOrigin, name: string): Checked {
    const outcome = rule === undefined || runMatcher(rule, this.#value);
    if (outcome !== true) this.#fail(failureOf(outcome, origin, { ...this.#trail, name }));
    return this;
  }

  #snapshot(assert: () => void): Checked {
    try {
      if (!this.#trail.lost) assert();
    } catch (error) {
      this.#fail(error);
    }
    return this;
  }

  #await(
    boundary: Boundary,
    work: (promise: Promise<unknown>, origin: CallOrigin) => Promise<Checked>,
  ): Promise<Checked> {
    if (this.#trail.lost) return Promise.resolve(this);
    const hint = typeof this.#value === "function" ? " (call the function)" : "";
    demand(isThenable(this.#value), boundary, `${boundary.name} needs a promise${hint}`, this.#value);
    const origin = captureOrigin(boundary);
    const result = work(Promise.resolve(this.#value), origin);
    return this.#trail.collector?.track(result) ?? mustBeAwaited(result, boundary.name, origin);
  }

  #rejected(reason: unknown, origin: CallOrigin, name: string): Checked {
    dismiss(reason);
    const miss = missOf(
      "a promise that is fulfilled",
      `rejected with ${errorHeadline(reason)}`,
      causesOf(reason),
      reason,
    );
    return this.#failWith(miss, origin, name);
  }

  /** A subject for a derived value. Its paths start at that value, so the path so far moves into `via`. */
  #next(value: unknown, step?: string): Checked {
    if (step === undefined) return new Checked(value, this.#trail);
    const { via = [], path = [] } = this.#trail;
    return new Checked(value, {
      ...this.#trail,
      via: [...via, ...(path.length > 0 ? [formatPath(path)] : []), step],
      path: [],
    });
  }

  #failWith(miss: Miss, origin: CallOrigin, name: string): Checked {
    return this.#failAndSkipRest(failureOf(miss, origin, { ...this.#trail, name }));
  }

  #failAndSkipRest(error: TestError): Checked {
    this.#fail(error);
    return new Checked(undefined, { ...this.#trail, lost: error });
  }

  #fail(error: unknown): void {
    if (this.#trail.collector === undefined) throw error;
    this.#trail.collector.record(error);
  }
}

const NO_TRAIL: Trail = {};

export function checkedSubject(value: unknown, label: unknown, boundary: Boundary, collector?: Collector): Checked {
  if (label !== undefined && typeof label !== "string") {
    const summary = "the second argument of check is a label. A matcher goes here: check(value).satisfies(matcher)";
    throw misuse(boundary, summary);
  }
  return new Checked(value, label === undefined && collector === undefined ? NO_TRAIL : { label, collector });
}
