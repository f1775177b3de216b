import type { Reader } from "../reader";
import { className, classTag } from "../tags";
import type { Node } from "../tree";
import { privateGetters } from "./accessors";
import { readExchange } from "./handles";
import { readProperties } from "./properties";

// The properties that say where an error was made. They differ between engines.
const PLACE = /^(stack|line|column|sourceURL|originalLine|originalColumn|fileName|lineNumber|columnNumber)$/;
const NESTED = /^(cause|errors|error|suppressed)$/;

export const isDomException = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === "[object DOMException]";

/** Class, message, own properties, `cause` and nested errors. Never the stack. */
export function readError(error: Error, reader: Reader): Node {
  const names = new Set(["message", ...privateGetters(error, reader).filter((name) => !/^(name|stack)$/.test(name))]);
  for (const name of Object.getOwnPropertyNames(error)) {
    if (name === "stack" || name === "name") continue;
    const { enumerable, value } = Object.getOwnPropertyDescriptor(error, name) as PropertyDescriptor;
    // A non-enumerable object is usually a library's internals, but a non-enumerable `status` or `code` is worth
    // showing.
    const isFact = value !== undefined && Object(value) !== value && !PLACE.test(name);
    if (enumerable || NESTED.test(name) || isFact) names.add(name);
  }
  const { name, code } = error as { name: unknown; code?: unknown };
  const inheritsName = name === "Error" && !Object.hasOwn(error, "name");
  if (name !== className(error) && !inheritsName) names.add("name");
  if (code !== undefined) names.add("code");
  // Each runtime marks its own errors with symbol keys that the others lack.
  const isBuiltIn = typeof code === "string" ? code.startsWith("ERR_") : isDomException(error);
  const [tag, fields] = [classTag(error), [...names]];
  return (
    readExchange(tag, error, fields, reader) ?? readProperties(tag, error, fields, reader, isBuiltIn ? [] : undefined)
  );
}
