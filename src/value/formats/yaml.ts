// Our own writer: stored text must not move with a library's version, and this one is several times as fast.
import { type Step, stepOf } from "../path";
import { ShapeCache } from "../shapes";
import {
  type Atom,
  baseTag,
  type Dict,
  isContainer,
  isPrimitive,
  isProps,
  type List,
  type Node,
  widthOf,
} from "../tree";
import { indent, Output, type PrintOptions } from "./output";
import { packedRows } from "./packed";
import { LONGEST_KEY, WORDS, yamlLines, yamlPrimitive, yamlString, yamlTag } from "./yaml-scalar";

/** How the keys of a dict print at one level. */
interface Layout {
  steps: Step[];
  /** What starts each entry after the first. */
  margin: string;
  /** Each key with its colon, and with the margin unless it is the first. Nothing for a key that needs `?`. */
  heads: Array<string | undefined>;
  /** The same with a blank after each, for a value on the same line. */
  spacedHeads: string[];
  /** A YAML reader would take two of the keys for the same. A mapping cannot hold those, so a sequence of pairs does. */
  repeated: boolean;
}

/** A date as it is when no scrubber has changed it, which needs no quotes. */
const ISO_DATE = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;

const layouts = new ShapeCache<Layout>();

class YamlWriter {
  private readonly out: Output;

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
    if (typeof node !== "object" || node === null || node.kind === "atom")
      this.out.write(gap + this.scalar(node, level));
    else if (node.kind === "list") this.list(node, level, gap);
    else this.dict(node, level, gap);
  }

  /** Without a level the result is one line. */
  private scalar(node: Exclude<Node, List | Dict>, level?: number): string {
    if (typeof node === "string") {
      if (WORDS.test(node)) return node;
      this.out.expect(node, 2 * (level ?? 0));
      return level !== undefined && node.includes("\n") ? yamlLines(node, indent(level || 1)) : yamlString(node);
    }
    if (typeof node === "boolean" || (Number.isFinite(node) && node !== 0)) return `${node}`;
    if (node === undefined) return "!undefined";
    if (typeof node === "bigint") return `!bigint ${node}`;
    return typeof node === "object" && node !== null ? this.atom(node, level) : yamlPrimitive(node);
  }

  private atom(node: Atom, level: number | undefined): string {
    const content = this.out.contentOf(node);
    if (content === undefined) return yamlTag(node.tag);
    if (typeof content !== "string") return `${yamlTag(node.tag)} ${yamlPrimitive(content)}`;
    if (node.tag === "Date" && ISO_DATE.test(content)) return `!Date ${content}`;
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
    const { steps, margin, heads, spacedHeads, repeated } =
      layouts.get(node.keys, level) ?? this.layOut(node.keys, level);
    const inner = repeated ? level + 1 : level;
    const tag = repeated ? (node.tag ? `${node.tag}:pairs` : "pairs") : node.tag;
    let lead = this.open(tag, level, gap) + (repeated ? "- " : "");
    const depth = out.steps.length;
    for (let index = 0; index < heads.length; index++) {
      const head = heads[index];
      const value = node.values[index];
      out.steps[depth] = steps[index] as Step;
      if (head === undefined) {
        out.write(`${index === 0 ? lead : margin}? `);
        this.node(node.keys[index], inner + 1, "");
        out.write(`\n${indent(inner)}: `);
        this.node(value, inner + 1, "");
      } else if (typeof value === "object" && value !== null) {
        out.write(lead + head);
        this.node(value, inner + 1, " ");
      } else out.write(lead + spacedHeads[index] + this.scalar(value, inner + 1));
      lead = "";
    }
    out.steps.pop();
  }

  private layOut(keys: readonly Node[], level: number): Layout {
    const names = keys.flatMap((key) => (isContainer(key) ? [] : String((isPrimitive(key) ? key : key.value) ?? "")));
    const repeated = new Set(names).size < names.length;
    const margin = `\n${indent(level)}${repeated ? "- " : ""}`;
    const heads = keys.map((key, index) => {
      if (isContainer(key) || (!isPrimitive(key) && key.tag === "cycle")) return undefined;
      const text = this.scalar(key);
      // A colon would become part of a tag that has nothing after it.
      return text.length > LONGEST_KEY || /^!\S*$/.test(text) ? undefined : `${index === 0 ? "" : margin}${text}:`;
    });
    // `join` gives a flat string, which is quicker to copy into the text than the pieces that `+` keeps.
    const spacedHeads = heads.map((head) => [head, " "].join(""));
    return layouts.set(keys, level, { steps: keys.map(stepOf), margin, heads, spacedHeads, repeated });
  }
}

export function printYaml(root: Node, options: PrintOptions): string {
  return new YamlWriter(options).print(root);
}
