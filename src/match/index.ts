export type { Matcher, Mismatch, Verdict } from "../report/matcher";
export { check, fail, orFail, setColor, type Verification, verify } from "./check";
export { context } from "./context";
export { anything, eq, ne, nothing, oneOf, same } from "./matchers/equality";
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
export { type Soft, soft } from "./soft";
export type { Subject } from "./subject";
export type { ChainableMatcher, Expected } from "./types";
