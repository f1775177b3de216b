import { isObjectLike, isThenable } from "../../base/thenable";
import type { Mismatch } from "../../failure/matcher";
import { dismiss } from "../../failure/test-error";
import { util } from "../../host/builtins";
import { noMore } from "../arguments";
import { isClassSyntax } from "../equality/hidden-fields";
import { errorHeadline } from "../messages/foreign-errors";
import { abandon, show } from "../messages/show";
import { chainable } from "../rules/chainable";
import { ifGiven, toTextRule } from "../rules/coerce";
import { toErrorRule } from "../rules/error-rule";
import type { ChainableMatcher, Expected, ExpectedError } from "../rules/types";
import {
  briefly,
  type Miss,
  negatable,
  type Rule,
  runMatcher,
  undecided,
  under,
  viaDerived,
  whose,
  wrongKind,
} from "../rules/verdict";

/** `{ ok, value | error }`, or a record of `Promise.allSettled`. */
type Result<T> = { ok: boolean; value?: T } | { status: string; value?: T };

type CallOutcome = { threw: boolean; value: unknown };

function call(actual: unknown): CallOutcome | Miss {
  if (typeof actual !== "function") return wrongKind(actual, "a function, as in check(() => parse(text))");
  // Called without its arguments or without `new`, it would throw for a reason that nobody meant.
  if (actual.length > 0 || isClassSyntax(actual))
    return undecided("it cannot be called as it is: wrap the call in () => …");
  let value: unknown;
  try {
    value = actual();
  } catch (error) {
    dismiss(error);
    return { threw: true, value: error };
  }
  if (util.types.isGeneratorFunction(actual))
    return undecided("a generator runs only when it is read: () => [...it()]");
  if (!isThenable(value)) return { threw: false, value };
  abandon(value);
  return undecided("it returned a promise: write await check(promise).rejects(…) or .resolves(…)");
}

const describeCall = ({ threw, value }: CallOutcome): Mismatch =>
  threw ? { actual: `threw ${errorHeadline(value)}`, cause: value } : { actual: `returned ${show(value)}` };

function calling(mustThrow: boolean, rule: Rule | undefined): ChainableMatcher<() => unknown> {
  const verb = mustThrow ? "throwing" : "returning";
  // The result is kept, so that explaining a mismatch does not call the function again.
  const calls = new WeakMap<object, CallOutcome>();
  return chainable({
    describe: negatable(() => (rule ? `${verb} ${briefly(rule)}` : verb)),
    witness: (actual) => describeCall(calls.get(actual as object) as CallOutcome),
    match(actual) {
      const result = call(actual);
      if ("explain" in result) return result;
      calls.set(actual as object, result);
      if (result.threw !== mustThrow) return { explain: () => [describeCall(result)] };
      return viaDerived(rule === undefined || runMatcher(rule, result.value), () => describeCall(result));
    },
  });
}

function resulting<T>(mustBeOk: boolean, rule: Rule | undefined): ChainableMatcher<T> {
  const name = mustBeOk ? "a success" : "a failure";
  return chainable({
    describe: negatable(() => (rule ? `${name} with ${briefly(rule)}` : name)),
    match(actual) {
      const record = Object(actual) as Record<string, unknown>;
      const isSettled = record.status === "fulfilled" || record.status === "rejected";
      if (typeof record.ok !== "boolean" && !isSettled)
        return wrongKind(actual, "{ ok, value | error } or a settled promise's record");
      if ((record.ok ?? record.status === "fulfilled") !== mustBeOk) return false;
      const key = mustBeOk ? "value" : typeof record.ok === "boolean" ? "error" : "reason";
      return rule === undefined || under([key], runMatcher(rule, record[key]));
    },
  });
}

function isErrorLike(value: unknown): value is Error {
  return isObjectLike(value) && "message" in value && typeof value.message === "string";
}

/**
 * A function that throws when it is called. The error can be checked against a class, a message or a matcher.
 *
 * @example
 * check(() => parsePort("x")).satisfies(throws(RangeError));
 */
export function throws(error?: ExpectedError): ChainableMatcher<() => unknown>;
export function throws(...args: unknown[]): ChainableMatcher<() => unknown> {
  return calling(true, ifGiven(args, throws, toErrorRule));
}

/**
 * A function that returns when it is called, and a matching value if a matcher is given.
 *
 * @example
 * check(() => parsePort("80")).satisfies(returns(80));
 */
export function returns<T = unknown>(value?: NoInfer<Expected<T>>): ChainableMatcher<() => T>;
export function returns(...args: unknown[]): ChainableMatcher<() => unknown> {
  return calling(false, ifGiven(args, returns));
}

/**
 * `{ ok: true, value }`, or the record of a fulfilled promise.
 *
 * @example
 * check(await Promise.allSettled(jobs)).satisfies(every(ok()));
 */
export function ok<T = unknown>(value?: NoInfer<Expected<T>>): ChainableMatcher<Result<T>>;
export function ok(...args: unknown[]): ChainableMatcher<unknown> {
  return resulting(true, ifGiven(args, ok));
}

/**
 * `{ ok: false, error }`, or the record of a rejected promise.
 *
 * @example
 * check(tryParse("")).satisfies(err(/empty/));
 */
export function err(error?: ExpectedError): ChainableMatcher<Result<unknown>>;
export function err(...args: unknown[]): ChainableMatcher<unknown> {
  return resulting(false, ifGiven(args, err, toErrorRule));
}

/**
 * An error whose message matches. A string is the whole message.
 *
 * @example
 * check(error).satisfies(hasMessage(containsString("timed out")));
 */
export function hasMessage(message: Expected<string>, ...more: []): ChainableMatcher<{ message: string }> {
  noMore(more, hasMessage);
  const rule = toTextRule(message, hasMessage);
  return chainable({
    describe: whose("message", rule),
    match: (actual) =>
      isErrorLike(actual) ? under(["message"], runMatcher(rule, actual.message)) : wrongKind(actual, "an error"),
  });
}

/**
 * An error that has a `cause`. The cause can be checked against a class, a message or a matcher.
 *
 * @example
 * check(error).satisfies(hasCause(like({ code: "ENOENT" })));
 */
export function hasCause(cause?: ExpectedError): ChainableMatcher<{ message: string }>;
export function hasCause(...args: unknown[]): ChainableMatcher<unknown> {
  const rule = ifGiven(args, hasCause, toErrorRule);
  return chainable({
    describe: negatable(() => (rule ? `caused by ${briefly(rule)}` : "having a cause")),
    match(actual) {
      if (!isErrorLike(actual)) return wrongKind(actual, "an error");
      return actual.cause !== undefined && (rule === undefined || under(["cause"], runMatcher(rule, actual.cause)));
    },
  });
}
