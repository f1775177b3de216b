import { Refusal } from "../base/refusal";
import { printDebug } from "./formats/debug";
import { printJson } from "./formats/json";
import { Output, type PrintOptions } from "./formats/output";
import { printYaml } from "./formats/yaml";
import { tooLarge } from "./limits";
import { isPrimitive, type Node } from "./tree";

/** How a value is written: a string as it is, or any value as YAML, JSON or JavaScript-like text. */
export type Format = "text" | "yaml" | "json" | "debug";

function printText(root: Node, options: PrintOptions): string {
  if (typeof root !== "string") {
    // `contentOf` throws a better message for a value that no format can store.
    if (!isPrimitive(root) && root.kind === "atom") new Output(options).contentOf(root);
    throw new Refusal('format "text" needs a string. Convert the value, or use format "yaml"');
  }
  if (root.length > options.maxSize) throw tooLarge([], options.maxSize);
  return root;
}

const PRINTERS: Record<Format, (root: Node, options: PrintOptions) => string> = {
  text: printText,
  yaml: printYaml,
  json: printJson,
  debug: printDebug,
};

export const FORMATS = Object.keys(PRINTERS) as readonly Format[];

export function isFormat(value: unknown): value is Format {
  return FORMATS.includes(value as Format);
}

/** The text of a tree, with no final newline of its own. */
export function printTree(root: Node, format: Format, options: PrintOptions): string {
  return PRINTERS[format](root, options);
}
