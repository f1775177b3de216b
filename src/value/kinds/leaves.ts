import { util } from "../../host/builtins";
import type { Reader } from "../reader";
import { kindTag } from "../tags";
import { atom, type Node } from "../tree";
import { readMock } from "./mock";
import { withExtraProperties } from "./properties";

/** Reads a function's name but not its text, which coverage tools and transpilers rewrite. */
export function readFunction(value: object, reader: Reader): Node {
  const mock = readMock(value, reader);
  if (mock !== undefined) return mock;
  const { name } = value as { name?: unknown };
  return withExtraProperties(atom("function", (typeof name === "string" && name) || undefined, value), value, reader);
}

export function readDate(value: Date, reader: Reader): Node {
  const text = Number.isNaN(Date.prototype.getTime.call(value)) ? "invalid" : Date.prototype.toISOString.call(value);
  // Fake timers put a subclass of their own in the place of Date, and give its instances a `constructor` property.
  const tag = kindTag(value, "Date");
  const leaf = atom(tag === "ClockDate:Date" || tag === "MockDate:Date" ? "Date" : tag, text, value);
  const names = Object.keys(value);
  return withExtraProperties(
    leaf,
    value,
    reader,
    names.length === 0 ? names : names.filter((name) => name !== "constructor"),
  );
}

export function readRegExp(value: RegExp, reader: Reader): Node {
  const leaf = atom(kindTag(value, "RegExp"), `/${value.source}/${value.flags}`, value);
  const names = Object.keys(value);
  return withExtraProperties(leaf, value, reader, value.lastIndex === 0 ? names : [...names, "lastIndex"]);
}

export function readBoxed(value: object, reader: Reader): Node {
  const { types } = util;
  if (types.isStringObject(value)) {
    const text = String.prototype.valueOf.call(value);
    const names = Object.keys(value).slice(text.length);
    return withExtraProperties(atom(kindTag(value, "String"), text, value), value, reader, names);
  }
  const [kind, content] = types.isNumberObject(value)
    ? ["Number", Number.prototype.valueOf.call(value)]
    : types.isBooleanObject(value)
      ? ["Boolean", Boolean.prototype.valueOf.call(value)]
      : types.isSymbolObject(value)
        ? ["Symbol", Symbol.prototype.valueOf.call(value).description]
        : ["BigInt", BigInt.prototype.valueOf.call(value)];
  return withExtraProperties(atom(kindTag(value, kind), content, value), value, reader);
}
