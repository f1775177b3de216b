// Our own writer: stored text must not move with a library's version, and this one is several times as fast.
import { type PathStep, stepOf } from "../path";
import { ShapeCache } from "../shapes";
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
} from "../tree";
import { indent, Output, type PrintOptions } from "./output";
import { packedRows } from "./packed";
import { LONGEST_KEY, PLAIN_WORDS, yamlLines, yamlPrimitive, yamlString, yamlTag } from "./yaml-scalar";

/** How the keys of a dict print at one level. */
interface Layout {
  steps: PathStep[];
  /** What starts each entry after the first. */
  margin: string;
  /** Each key with its colon, and with the margin unless it is the first. Undefined for a key that needs `?`. */
  heads: Array<string | undefined>;
  /** The same with a blank after each, for a value on the same line. */
  spacedHeads: Array<string | undefined>;
  /** Whether two keys would look equal to a YAML reader. The dict is then written as a sequence of pairs. */
  repeated: boolean;
}

const layouts = new ShapeCache<Layout>();

/**
 * Writes a node whose lines are indented by `level`. `gap` is " " after a key, where a block starts on the next line,
 * and "" after a dash, where it starts on the same line.
 */
function writeYaml(node: Node, level: number, gap: "" | " ", out: Output): void {
  if (typeof node !== "object" || node === null || node.kind === "atom") out.write(gap + scalar(node, level, out));
  else if (node.kind === "list") writeList(node, level, gap, out);
  else writeDict(node, level, gap, out);
}

/** The text of a leaf. If `level` is undefined, the result is always one line. */
function scalar(node: Exclude<Node, List | Dict>, level: number | undefined, out: Output): string {
  if (typeof node === "string") {
    if (PLAIN_WORDS.test(node)) return node;
    out.expect(node, 2 * (level ?? 0));
    return level !== undefined && node.includes("\n") ? yamlLines(node, indent(level || 1)) : yamlString(node);
  }
  if (typeof node === "boolean" || (typeof node === "number" && node > 0 && node < Infinity)) return `${node}`;
  if (node === undefined) return "!undefined";
  if (typeof node === "bigint") return `!bigint ${node}`;
  return typeof node === "object" && node !== null ? atomText(node, level, out) : yamlPrimitive(node);
}

function atomText(node: Atom, level: number | undefined, out: Output): string {
  // A date that no scrubber has changed needs no quotes.
  if (node.tag === "Date" && node.source !== undefined) return `!Date ${node.value}`;
  const content = out.contentOf(node);
  if (content === undefined) return yamlTag(node.tag);
  if (typeof content !== "string") return `${yamlTag(node.tag)} ${yamlPrimitive(content)}`;
  const isDate = baseTag(node) === "Date" && !content.includes("\n");
  return `${yamlTag(node.tag)} ${isDate ? yamlString(content, true) : scalar(content, level, out)}`;
}

/** Writes the tag of a block, and returns what goes before its first line. */
function openBlock(tag: string, level: number, gap: string, out: Output): string {
  if (tag !== "") out.write(gap + yamlTag(tag));
  return tag !== "" || gap !== "" ? `\n${indent(level)}` : "";
}

const flow = (tag: string, text: string): string => (tag === "" ? text : `${yamlTag(tag)} ${text}`);

function writeList(node: List, level: number, gap: string, out: Output): void {
  const rows = node.items.length === 0 ? [] : packedRows(node, yamlPrimitive);
  if (rows) {
    const margin = `\n${indent(level || 1)}`;
    out.write(gap + flow(node.tag, rows.length > 1 ? `[${margin}${rows.join(`,${margin}`)}]` : `[${rows.join()}]`));
    return;
  }
  let lead = `${openBlock(node.tag, level, gap, out)}- `;
  const between = `\n${indent(level)}- `;
  let index = 0;
  for (const item of node.items) {
    out.write(lead);
    lead = between;
    if (isProps(item)) writeDict(item, level + 1, "", out);
    else {
      out.steps.push(index);
      writeYaml(item, level + 1, "", out);
      out.steps.pop();
    }
    index += indexCount(item);
  }
}

function writeDict({ tag, keys, values }: Dict, level: number, gap: string, out: Output): void {
  const count = keys.length;
  if (count === 0) {
    out.write(gap + flow(tag, "{}"));
    return;
  }
  const { steps, margin, heads, spacedHeads, repeated } = layouts.get(keys, level) ?? layOut(keys, level, out);
  const inner = repeated ? level + 2 : level + 1;
  let lead = repeated
    ? `${openBlock(tag ? `${tag}:pairs` : "pairs", level, gap, out)}- `
    : openBlock(tag, level, gap, out);
  const path = out.steps;
  const depth = path.length;
  for (let index = 0; index < count; index++) {
    const head = spacedHeads[index];
    const value = values[index];
    path[depth] = steps[index] as PathStep;
    if (head === undefined) {
      out.write(`${index === 0 ? lead : margin}? `);
      writeYaml(keys[index], inner, "", out);
      out.write(`\n${indent(inner - 1)}: `);
      writeYaml(value, inner, "", out);
    } else if (typeof value !== "object" || value === null || value.kind === "atom") {
      out.write(lead + head + scalar(value, inner, out));
    } else {
      out.write(lead + heads[index]);
      writeYaml(value, inner, " ", out);
    }
    lead = "";
  }
  path.pop();
}

function layOut(keys: readonly Node[], level: number, out: Output): Layout {
  const names = keys.flatMap((key) => (isContainer(key) ? [] : String((isPrimitive(key) ? key : key.value) ?? "")));
  const repeated = new Set(names).size < names.length;
  const margin = `\n${indent(level)}${repeated ? "- " : ""}`;
  const heads = keys.map((key, index) => {
    if (isContainer(key) || (!isPrimitive(key) && key.tag === "cycle")) return undefined;
    const text = scalar(key, undefined, out);
    // A key that is only a tag needs `?` too, since the colon would become part of the tag.
    return text.length > LONGEST_KEY || /^!\S*$/.test(text) ? undefined : `${index === 0 ? "" : margin}${text}:`;
  });
  // `join` gives a flat string, which is quicker to copy into the text than the pieces that `+` keeps.
  const spacedHeads = heads.map((head) => head && [head, " "].join(""));
  return layouts.set(keys, level, { steps: keys.map(stepOf), margin, heads, spacedHeads, repeated });
}

export function printYaml(root: Node, options: PrintOptions): string {
  const out = new Output(options);
  writeYaml(root, 0, "", out);
  return out.finish();
}
