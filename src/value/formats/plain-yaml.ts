// The fast way to YAML, for values of plain objects, arrays, dates and primitives: straight from the value, with no
// tree. It gives up on anything else. A property test holds it to the text of yaml.ts, which defines the format.
import { util } from "../../host/builtins";
import { isPlainPrototype, mayBeMarkup } from "../kinds/object";
import { className } from "../tags";
import { sameKeys } from "../tree";
import { CHUNK, indent } from "./output";
import { LONGEST_KEY, MOST_KEYS, yamlLines, yamlPrimitive, yamlString } from "./yaml-scalar";

/** Past these the general way takes over, which knows cycles and can name the path at which a limit is passed. */
const DEEPEST = 40;
const LARGEST = 32 * 1024 * 1024;

const NOT_PLAIN = Symbol("not plain");

/** The keys of an object as they come and as they print, and for each the text from the line break to the colon. */
interface Shape {
  own: string[];
  keys: string[];
  heads: string[];
  /** The first head, where it follows a dash. */
  opening: string;
}

/** By level, the last few shapes. They outlive an assertion, since the next is often of a like value. */
const shapes: Shape[][] = [];
const SHAPES_PER_LEVEL = 8;

function shapeOf(own: string[], level: number): Shape {
  shapes[level] ??= [];
  const known = shapes[level];
  for (let index = 0; index < known.length; index++) {
    if (sameKeys((known[index] as Shape).own, own)) return known[index] as Shape;
  }
  if (own.length > MOST_KEYS || mayBeMarkup(own)) throw NOT_PLAIN;
  const shape: Shape = { own, keys: own.toSorted(), heads: [], opening: "" };
  for (const key of shape.keys) {
    const name = yamlString(key);
    if (name.length > LONGEST_KEY) throw NOT_PLAIN;
    shape.opening ||= `${name}: `;
    shape.heads.push(`\n${indent(level)}${name}: `);
  }
  if (known.unshift(shape) > SHAPES_PER_LEVEL) known.pop();
  return shape;
}

function scalar(value: unknown, level: number): string {
  if (typeof value === "string") {
    if (value.length > CHUNK) throw NOT_PLAIN;
    return value.includes("\n") ? yamlLines(value, indent(level)) : yamlString(value);
  }
  if (typeof value === "number" || typeof value === "boolean" || value === null) return yamlPrimitive(value);
  throw NOT_PLAIN;
}

/** What is written, and how much more there is room for. A getter may assert, so this is not module state. */
interface Page {
  done: string;
  text: string;
  room: number;
}

function turn(page: Page): void {
  page.room -= page.text.length;
  if (page.room < 0) throw NOT_PLAIN;
  // Reading a character makes V8 flatten the many small pieces, which take several times the memory of the text.
  page.text.charCodeAt(0);
  page.done += page.text;
  page.text = "";
}

/**
 * `head` is a key with its colon and blank, after which a block starts on the next line, or empty after a dash.
 * It gives up on an instance by returning false: they are common, and a throw costs as much as printing a record.
 */
function write(page: Page, value: object, level: number, head: string): boolean {
  if (level > DEEPEST || Object.getOwnPropertySymbols(value).length > 0) throw NOT_PLAIN;
  const prototype = Object.getPrototypeOf(value);
  if (Array.isArray(value)) {
    // Holes lower the count and added properties raise it. With both, a hole is met below as `undefined`.
    if (prototype !== Array.prototype || value.length > page.room / 4) throw NOT_PLAIN;
    if (Object.values(value).length !== value.length) throw NOT_PLAIN;
    if (value.length === 0) page.text += `${head}[]`;
    return writeItems(page, value, level, head);
  }
  if (!isPlainPrototype(prototype)) {
    if (!util.types.isDate(value) || className(value) !== "Date" || Object.keys(value).length > 0) return false;
    // An invalid date throws.
    page.text += `${head}!Date ${Date.prototype.toISOString.call(value)}`;
    return true;
  }
  const { keys, heads, opening } = shapeOf(Object.keys(value), level);
  if (keys.length === 0) page.text += `${head}{}`;
  for (let index = 0; index < keys.length; index++) {
    const part = (value as Record<string, unknown>)[keys[index] as string];
    const lead = index > 0 ? (heads[index] as string) : head === "" ? opening : head.slice(0, -1) + heads[0];
    if (typeof part !== "object" || part === null) page.text += lead + scalar(part, level + 1);
    else if (!write(page, part, level + 1, lead)) return false;
    if (page.text.length > CHUNK) turn(page);
  }
  return true;
}

function writeItems(page: Page, items: readonly unknown[], level: number, head: string): boolean {
  const dash = `\n${indent(level)}- `;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    page.text += index > 0 ? dash : head === "" ? "- " : head.slice(0, -1) + dash;
    if (typeof item !== "object" || item === null) page.text += scalar(item, level + 1);
    else if (!write(page, item, level + 1, "")) return false;
    if (page.text.length > CHUNK) turn(page);
  }
  return true;
}

/** The YAML of a value with its keys sorted, or nothing if the value needs the general way. */
export function printPlainYaml(value: unknown, maxSize: number): string | undefined {
  const page: Page = { done: "", text: "", room: Math.min(maxSize, LARGEST) };
  try {
    if (typeof value !== "object" || value === null) page.text = scalar(value, 1);
    else if (!write(page, value, 0, "")) return undefined;
  } catch {
    return undefined; // Also for a getter that throws, which the general way reports with its path.
  }
  return page.text.length > page.room ? undefined : page.done + page.text;
}
