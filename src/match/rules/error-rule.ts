// Where an error is expected, a class means `instanceOf`, and a string or RegExp is matched against the message.
import { isObjectLike, isThenable } from "../../base/thenable";
import { util } from "../../host/builtins";
import type { Boundary } from "../../host/stack/frames";
import { isError } from "../../value/kinds/exotic";
import { isClassSyntax, isNative } from "../equality/hidden-fields";
import { toMatcher } from "./coerce";
import type { Class } from "./types";
import { negatable, type Rule, runMatcher, under } from "./verdict";

/**
 * Built-in classes are also compared by name, since under Jest Node's modules use another realm's `Error` and `Array`.
 */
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
    describe: negatable(() => `an instance of ${type.name || "an anonymous class"}`),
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
    describe: negatable(() => `an error with message ${rule.describe(false)}`),
    match: (actual) =>
      isError(actual) ? under(["message"], runMatcher(rule, actual.message)) : runMatcher(rule, actual),
  };
}
