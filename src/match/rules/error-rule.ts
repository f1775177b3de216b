// Where an error is expected, a class means `instanceOf`, and a string or RegExp speaks of the message.
import { isObjectLike, isThenable } from "../../base/thenable";
import { util } from "../../host/builtins";
import type { Boundary } from "../../host/stack/frames";
import { isError } from "../../value/kinds/exotic";
import { isClassSyntax, isNative } from "../equality/hidden-fields";
import { toMatcher } from "./coerce";
import type { Class } from "./types";
import { either, type Rule, runMatcher, under } from "./verdict";

/** Under Jest, what Node's own modules make is of another realm's `Error` or `Array`, so built-ins go by name. */
function isInstance(value: unknown, type: Class): boolean {
  if (value instanceof type) return true;
  if (!isObjectLike(value) || !isNative(type)) return false;
  for (let each = Object.getPrototypeOf(value); each !== null; each = Object.getPrototypeOf(each)) {
    if (each.constructor?.name === type.name && isNative(each.constructor)) return true;
  }
  return false;
}

export function instanceRule(type: Class): Rule {
  return {
    takesPromise: isThenable(type.prototype),
    describe: either(() => `an instance of ${type.name || "an anonymous class"}`),
    match: (actual) => isInstance(actual, type),
  };
}

function isClass(value: unknown): value is Class {
  if (typeof value !== "function" || !isObjectLike(value.prototype)) return false;
  return value.name === "Error" || "message" in value.prototype || isClassSyntax(value);
}

export function toErrorRule(expected: unknown, boundary: Boundary): Rule {
  if (isClass(expected)) return instanceRule(expected);
  const rule = toMatcher(expected, boundary);
  if (typeof expected !== "string" && !util.types.isRegExp(expected)) return rule;
  return {
    describe: either(() => `an error with message ${rule.describe(false)}`),
    match: (actual) =>
      isError(actual) ? under(["message"], runMatcher(rule, actual.message)) : runMatcher(rule, actual),
  };
}
