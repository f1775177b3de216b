export type { Matcher, Mismatch, Verdict } from "../failure/matcher";
export { check, fail, orFail, setColor, type Verification, verify } from "./check";
export { context } from "./context";
export { type EventuallyOptions, eventually, eventuallySync } from "./eventually";
export { isSorted, isUnique } from "./matchers/arrangement";
export {
  contains,
  containsAll,
  containsInOrder,
  elementsAre,
  every,
  hasLength,
  isEmpty,
  isNotEmpty,
  pointwise,
} from "./matchers/collections";
export { defineMatcher, type MatcherDefinition, predicate } from "./matchers/custom";
export { hasEntry, hasKey, hasValue } from "./matchers/entries";
export { anything, eq, ne, nothing, oneOf, same } from "./matchers/equality";
export { field, hasOnlyPaths, hasPaths, having } from "./matchers/fields";
export { exists, hasContent, hasFileName, isDirectory, isFile } from "./matchers/files";
export {
  instanceOf,
  isArray,
  isBoolean,
  isFalse,
  isNull,
  isNumber,
  isObject,
  isString,
  isTrue,
  isUndefined,
} from "./matchers/kinds";
export { allOf, anyOf, not } from "./matchers/logic";
export { between, closeTo, ge, gt, isFinite, isInteger, isNaN, le, lt } from "./matchers/numbers";
export { none, optional, some } from "./matchers/optional";
export { err, hasCause, hasMessage, ok, returns, throws } from "./matchers/outcomes";
export { containsString, displaysAs, endsWith, eqIgnoringCase, matchesRegex, startsWith } from "./matchers/strings";
export { exactly, like, rest } from "./matchers/structure";
export { containsEach, isContainedIn, subsetOf, supersetOf, unorderedElementsAre } from "./matchers/unordered";
export type { ChainableMatcher, Expected, Pattern } from "./rules/types";
export { type Soft, soft } from "./soft";
export type { Subject } from "./subject";
export { type Trace, trace } from "./trace";
export { within } from "./within";
