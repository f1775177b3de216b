// Prints elements with pretty-format's plugins. Their props and children go back through our reader, so that
// serializers, cycles and limits work inside markup, and values that the plugins would print alike stay different.
import type { Config, NewPlugin } from "pretty-format";
import { Refusal } from "../../base/refusal";
import { prettyFormat } from "../../host/libraries";
import { printTree } from "../print";
import type { Reader } from "../reader";
import { isSameButForNoise } from "../serializers";
import { atom, type Fault, faulty, isPrimitive, type Node } from "../tree";

/** Marks the child of an element, which prints differently from a prop. */
export class MarkupChild {
  constructor(readonly value: unknown) {}
}

/** Quotes a string, with each of its lines on a line of its own. It is not escaped, so that scrubbers still match. */
export function quoteLines(text: string): string {
  // The exception: backslashes at the end of a line are doubled, since they could be mistaken for its `\n`.
  const quoteLine = (line: string): string => `"${line.replace(/(?<!\\)\\+(?=n?\n?$)/, "$&$&").replace("\n", "\\n")}"`;
  return text
    .split(/(?<=\n)/)
    .map(quoteLine)
    .join(" +\n  ");
}

/** Prints text between tags. Quotes it, as in JSX, if it is empty, has outer spaces or line breaks, or looks like syntax. */
export function printMarkupText(text: string): string {
  return /^$|^[\s{]|\s$|\n|&[lg]t;/.test(text)
    ? `{${quoteLines(text)}}`
    : text.replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

let config: Config | undefined;

/** pretty-format's default config. The plugins need it, and the only way to get it is to be called as a plugin. */
function defaultConfig(): Config {
  const serialize: NewPlugin["serialize"] = (_value, given) => {
    config = given;
    return "";
  };
  if (config === undefined) prettyFormat().format(null, { plugins: [{ test: () => true, serialize }] });
  return config as Config;
}

/** The markup of `source`. `element` is what the plugin gets in its place, with each child in a `MarkupChild`. */
export function readMarkup(
  plugin: "ReactElement" | "ReactTestComponent",
  element: object,
  source: object,
  reader: Reader,
): Node {
  let fault: Fault | undefined;
  let parts = 0;
  /** How many characters of the last part were already counted by a nested element. */
  let counted = 0;
  const print = (part: unknown): string => {
    const value = part instanceof MarkupChild ? part.value : part;
    if (part instanceof MarkupChild && typeof value === "string") return printMarkupText(value);
    const node = reader.child(value, parts++);
    // A string that differs from the value came from a serializer, and is not quoted.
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
      return part instanceof MarkupChild ? `{${text}}` : text;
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
