// pretty-format's plugins lay an element out. Its parts come back to the reader, so that serializers, cycles and limits
// hold inside markup, and so that texts and props which the plugins would print alike stay different.
import type { Config, NewPlugin } from "pretty-format";
import { Refusal } from "../../base/refusal";
import { prettyFormat } from "../../host/libraries";
import { printTree } from "../print";
import type { Reader } from "../reader";
import { isSameButForNoise } from "../serializers";
import { atom, type Fault, faulty, isPrimitive, type Node } from "../tree";

/** Marks the child of an element, which prints differently from a prop. */
export class Child {
  constructor(readonly value: unknown) {}
}

/** A string in quotes, a line of it on each line. Nothing in it is escaped, so that scrubbers find what they seek. */
export function quoteLines(text: string): string {
  // But for backslashes at the end of a line, which could pass for its `\n`.
  const quoteLine = (line: string): string => `"${line.replace(/(?<!\\)\\+(?=n?\n?$)/, "$&$&").replace("\n", "\\n")}"`;
  return text
    .split(/(?<=\n)/)
    .map(quoteLine)
    .join(" +\n  ");
}

/** Text between tags. It is quoted, as in JSX, where its edges would not show or it could be read as something else. */
export function printText(text: string): string {
  return /^$|^[\s{]|\s$|\n|&[lg]t;/.test(text)
    ? `{${quoteLines(text)}}`
    : text.replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

let config: Config | undefined;

/** The plugins need the library's settings, which it only ever hands to a plugin. */
function defaultConfig(): Config {
  const serialize: NewPlugin["serialize"] = (_value, given) => {
    config = given;
    return "";
  };
  if (config === undefined) prettyFormat().format(null, { plugins: [{ test: () => true, serialize }] });
  return config as Config;
}

/** The markup of `source`. `element` is what the plugin gets in its place, with each child in a `Child`. */
export function readMarkup(
  plugin: "ReactElement" | "ReactTestComponent",
  element: object,
  source: object,
  reader: Reader,
): Node {
  let fault: Fault | undefined;
  let parts = 0;
  /** How much of the last part's text a nested element has accounted for. */
  let counted = 0;
  const print = (part: unknown): string => {
    const value = part instanceof Child ? part.value : part;
    if (part instanceof Child && typeof value === "string") return printText(value);
    const node = reader.child(value, parts++);
    // Any other string is a serializer's.
    if (typeof node === "string") {
      return typeof value === "string" && (node === value || isSameButForNoise(node, value)) ? quoteLines(node) : node;
    }
    if (!isPrimitive(node) && node.kind === "atom" && (node.fault || node.tag === "markup")) {
      fault ??= node.fault;
      counted = String(node.value).length;
      return String(node.value);
    }
    try {
      const text = printTree(node, "debug", reader);
      return part instanceof Child ? `{${text}}` : text;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fault ??= { describe: (path) => `in a prop of the element at ${path}, ${error.message}`, cause: error.cause };
      return "";
    }
  };
  const text = prettyFormat().plugins[plugin].serialize(element, defaultConfig(), "", 0, [], (part, _, indentation) => {
    counted = 0;
    const indented = print(part).replace(/\n(?!\n|$)/g, `\n${indentation}`);
    reader.count(indented.length - counted);
    return indented;
  });
  return fault ? faulty("markup", source, fault) : atom("markup", text, source);
}
