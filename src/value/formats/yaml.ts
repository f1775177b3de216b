// Our own writer: stored text must not move with a library's version, and this one is several times as fast.
import { stepOf } from "../path";
import {
  type Atom,
  baseTag,
  type Dict,
  isContainer,
  isPrimitive,
  isProps,
  type List,
  type Node,
  sameKeys,
  widthOf,
} from "../tree";
import { indent, Output, type PrintOptions } from "./output";
import { packedRows } from "./packed";
import { LONGEST_KEY, MOST_KEYS, yamlLines, yamlPrimitive, yamlString, yamlTag } from "./yaml-scalar";

interface Keys {
  keys: readonly Node[];
  /** Each key with its colon, or nothing for one that needs `?`. */
  heads: Array<string | undefined>;
  /** A YAML reader would take two of the keys for the same. */
  repeated: boolean;
}

/** By level, the last keys that were all short strings. They outlive a value, since the next is often a like one. */
const lastNames: Array<Keys | undefined> = [];

class YamlWriter {
  private readonly out: Output;
  private readonly lastKeys: Array<Keys | undefined> = [];

  constructor(options: PrintOptions) {
    this.out = new Output(options);
  }

  print(root: Node): string {
    this.node(root, 0, "");
    return this.out.finish();
  }

  /**
   * Writes a node whose own lines are indented by `level`. `gap` is what separates it from the text before it: a blank
   * after a key, where a block starts on the next line, and nothing after a dash, where it starts on the same.
   */
  private node(node: Node, level: number, gap: "" | " "): void {
    if (!isContainer(node)) this.out.write(gap + this.scalar(node, level));
    else if (node.kind === "list") this.list(node, level, gap);
    else this.dict(node, level, gap);
  }

  /** Without a level the result is one line. */
  private scalar(node: Exclude<Node, List | Dict>, level?: number): string {
    if (typeof node === "string") {
      this.out.expect(node, 2 * (level ?? 0));
      return level !== undefined && node.includes("\n") ? yamlLines(node, indent(level || 1)) : yamlString(node);
    }
    if (node === undefined) return "!undefined";
    if (typeof node === "bigint") return `!bigint ${node}`;
    return isPrimitive(node) ? yamlPrimitive(node) : this.atom(node, level);
  }

  private atom(node: Atom, level: number | undefined): string {
    const content = this.out.contentOf(node);
    if (content === undefined) return yamlTag(node.tag);
    if (typeof content !== "string") return `${yamlTag(node.tag)} ${yamlPrimitive(content)}`;
    const isDate = baseTag(node) === "Date" && !content.includes("\n");
    return `${yamlTag(node.tag)} ${isDate ? yamlString(content, true) : this.scalar(content, level)}`;
  }

  /** Writes the tag of a block, and returns what goes before its first line. */
  private open(tag: string, level: number, gap: string): string {
    if (tag !== "") this.out.write(gap + yamlTag(tag));
    return tag !== "" || gap !== "" ? `\n${indent(level)}` : "";
  }

  private flow(tag: string, text: string, gap: string): void {
    this.out.write(tag === "" ? gap + text : `${gap}${yamlTag(tag)} ${text}`);
  }

  private list(node: List, level: number, gap: string): void {
    const { out } = this;
    const rows = node.items.length === 0 ? [] : packedRows(node, yamlPrimitive);
    if (rows) {
      const margin = `\n${indent(level || 1)}`;
      this.flow(node.tag, rows.length > 1 ? `[${margin}${rows.join(`,${margin}`)}]` : `[${rows.join()}]`, gap);
      return;
    }
    let lead = `${this.open(node.tag, level, gap)}- `;
    const between = `\n${indent(level)}- `;
    let index = 0;
    for (const item of node.items) {
      out.write(lead);
      lead = between;
      if (isProps(item)) this.dict(item, level + 1, "");
      else {
        out.steps.push(index);
        this.node(item, level + 1, "");
        out.steps.pop();
      }
      index += widthOf(item);
    }
  }

  private dict(node: Dict, level: number, gap: string): void {
    const { out } = this;
    if (node.keys.length === 0) {
      this.flow(node.tag, "{}", gap);
      return;
    }
    const { heads, repeated } = this.keys(node.keys, level);
    // A mapping cannot hold a key twice, so such entries become a sequence of pairs.
    const dash = repeated ? "- " : "";
    const inner = repeated ? level + 1 : level;
    let lead = this.open(repeated ? (node.tag ? `${node.tag}:pairs` : "pairs") : node.tag, level, gap) + dash;
    const between = `\n${indent(level)}${dash}`;
    for (let index = 0; index < heads.length; index++) {
      const key = node.keys[index];
      const head = heads[index];
      out.steps.push(stepOf(key));
      if (head === undefined) {
        out.write(`${lead}? `);
        this.node(key, inner + 1, "");
        out.write(`\n${indent(inner)}: `);
      } else out.write(lead + head);
      this.node(node.values[index], inner + 1, head === undefined ? "" : " ");
      out.steps.pop();
      lead = between;
    }
  }

  private keys(keys: readonly Node[], level: number): Keys {
    const last = this.lastKeys[level];
    if (last?.keys === keys) return last;
    const known = lastNames[level];
    if (known !== undefined && sameKeys(known.keys, keys)) return known;
    const heads = keys.map((key) => {
      if (isContainer(key) || (!isPrimitive(key) && key.tag === "cycle")) return undefined;
      const text = this.scalar(key);
      // A colon would become part of a tag that has nothing after it.
      return text.length > LONGEST_KEY || /^!\S*$/.test(text) ? undefined : `${text}:`;
    });
    const names = keys.flatMap((key) => (isContainer(key) ? [] : String((isPrimitive(key) ? key : key.value) ?? "")));
    const result = { keys, heads, repeated: new Set(names).size < names.length };
    this.lastKeys[level] = result;
    if (keys.length <= MOST_KEYS && keys.every((key, index) => typeof key === "string" && heads[index] !== undefined)) {
      lastNames[level] = result;
    }
    return result;
  }
}

export function printYaml(root: Node, options: PrintOptions): string {
  return new YamlWriter(options).print(root);
}
