import { stepOf } from "../path";
import { quote } from "../quote";
import {
  type Atom,
  baseTag,
  type Dict,
  indexCount,
  isContainer,
  isPrimitive,
  isProps,
  type List,
  type Node,
  type Primitive,
} from "../tree";
import { indent, Output, type PrintOptions } from "./output";
import { packedRows } from "./packed";

const NAME = /^[A-Za-z_$][\w$]*$/;

export function debugPrimitive(value: Primitive): string {
  if (typeof value === "string") return quote(value);
  return typeof value === "bigint" ? `${value}n` : Object.is(value, -0) ? "-0" : String(value);
}

const tagText = (tag: string): string => (/^[\p{L}\p{N}_$:-]*$/u.test(tag) ? tag : quote(tag));

export function debugAtom({ tag }: Atom, content: Primitive): string {
  if (tag === "holes") return `<${content} ${content === 1 ? "hole" : "holes"}>`;
  if (tag === "cycle") return `<cycle ${content}>`;
  const name = tag === "symbol" ? "Symbol" : tag === "symbol:for" ? "Symbol.for" : tagText(tag);
  return `${tag === "Symbol" ? "Symbol:boxed" : name}(${content === undefined ? "" : debugPrimitive(content)})`;
}

/** What opens and closes a container: `User {` and `}`. */
export function debugBrackets(node: List | Dict): [string, string] {
  const name = isProps(node) ? "..." : node.tag === "" ? "" : `${tagText(node.tag)} `;
  return node.kind === "list" ? [`${name}[`, "]"] : [`${name}{`, "}"];
}

/** The text before and after a key. `name` is set if the key needs no quotes. */
export function debugKey(node: Dict, key: Node): { before: string; name?: string; after: string } {
  if (baseTag(node) === "Map") return { before: "", after: " => " };
  if (typeof key !== "string") return { before: "[", after: "]: " };
  return { before: "", name: NAME.test(key) ? key : undefined, after: ": " };
}

function writeLeaf(node: Primitive | Atom, level: number, out: Output): void {
  if (typeof node === "string") out.expect(node, 2 * level + 7);
  if (!isPrimitive(node)) out.write(debugAtom(node, out.contentOf(node)));
  else if (typeof node !== "string" || !node.includes("\n")) out.write(debugPrimitive(node));
  else {
    const lines = node.split(/(?<=\n)/).map(quote);
    out.write(lines.join(` +\n${indent(level + 1)}`));
  }
}

function writeDebug(node: Node, level: number, out: Output): void {
  if (!isContainer(node)) {
    writeLeaf(node, level, out);
    return;
  }
  const [open, close] = debugBrackets(node);
  const children = node.kind === "list" ? node.items : node.values;
  const rows = children.length === 0 ? [] : node.kind === "list" ? packedRows(node, debugPrimitive) : undefined;
  const margin = `\n${indent(level + 1)}`;
  if (rows && rows.length <= 1) {
    out.write(open + rows.join() + close);
    return;
  }
  out.write(open);
  let position = 0;
  if (rows) for (const row of rows) out.write(`${margin}${row},`);
  else {
    children.forEach((child, index) => {
      out.write(margin);
      const depth = out.steps.length;
      if (node.kind === "dict") writeKey(node, node.keys[index], level + 1, out);
      else if (!isProps(child)) out.steps.push(position);
      writeDebug(child, level + 1, out);
      out.write(",");
      out.steps.length = depth;
      position += indexCount(child);
    });
  }
  out.write(`\n${indent(level)}${close}`);
}

function writeKey(node: Dict, key: Node, level: number, out: Output): void {
  const { before, name, after } = debugKey(node, key);
  out.steps.push(stepOf(key));
  out.write(before);
  if (typeof key === "string") out.write(name ?? quote(key));
  else writeDebug(key, level, out);
  out.write(after);
}

/** JavaScript-like text with class names. */
export function printDebug(root: Node, options: PrintOptions): string {
  const out = new Output(options);
  writeDebug(root, 0, out);
  return out.finish();
}
