// The edits that turn one call into its equal. The text of the value is never touched.
import type { CallExpression, Node } from "@babel/types";
import { Refusal } from "../../base/refusal";
import type { Edit } from "../../inline/edit";
import { endOf, startOf, stringValue } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { printString, styleOf } from "../../inline/style";
import { textOf, userOf } from "../../inline/syntax";
import type { OldCall } from "./old-calls";
import { redactionsOf, type Use } from "./properties";

export const ASSERTIONS = {
  named: "assertSnapshot",
  inline: "assertInlineSnapshot",
  file: "assertFileSnapshot",
} as const;

/** A literal holds a string bare, so without a format `1` could turn into `"1"` unseen. */
const READS_AS_TEXT_TOO = /^\s*"?(-?[\d.][\d.e+-]*|true|false|null|\[\]|\{\})"?\s*$/;

function printRedactions(source: SourceFile, properties: Node, use: Use): string | undefined {
  const style = styleOf(source);
  const entries = redactionsOf(source, properties).map(
    ({ selector, print }) => `${printString(selector, style)}: ${print(use)}`,
  );
  if (entries.length === 0) return undefined;
  const first = properties.type === "ObjectExpression" ? properties.properties[0] : undefined;
  if (first === undefined || source.lineAt(startOf(first)) === source.lineAt(startOf(properties))) {
    return `{${style.padding}${entries.join(", ")}${style.padding}}`;
  }
  const lines = entries.map((entry) => `${source.indentationAt(startOf(first))}${entry},`);
  return ["{", ...lines, `${source.indentationAt(endOf(properties) - 1)}}`].join(style.lineEnding);
}

/** What follows the value, with its commas. */
function furtherArguments(source: SourceFile, call: OldCall, name: string | undefined, use: Use): string {
  const style = styleOf(source);
  const message = call.head?.arguments[1];
  const redact = call.properties && printRedactions(source, call.properties, use);
  const needsFormat =
    call.kind === "inline" && !call.throws && READS_AS_TEXT_TOO.test(stringValue(call.expected) ?? "");
  const options = [
    message && `description: ${textOf(source, message)}`,
    needsFormat && `format: ${printString("yaml", style)}`,
    redact && `redact: ${redact}`,
  ].filter(Boolean);
  const place = call.kind === "file" ? textOf(source, call.expected as Node) : name;
  const all = [place, options.length > 0 && `{${style.padding}${options.join(", ")}${style.padding}}`];
  return all.flatMap((each) => (each ? `, ${each}` : [])).join("");
}

/** `name` is the source of a named snapshot's name. It refuses a call that cannot be converted. */
export function convertCall(source: SourceFile, call: OldCall, name: string | undefined, use: Use): Edit[] {
  const head = call.head as CallExpression;
  const value = head.arguments[0] as Node;
  const user = userOf(call.path)?.node as Node;
  const assertion = use(ASSERTIONS[call.kind]);
  const rest = furtherArguments(source, call, name, use);
  const isAwaited = user.type === "AwaitExpression" && user.argument === call.node;
  const parenthesis = source.ast.tokens.findLast(({ end, type }) => end <= startOf(value) && typeof type !== "string")
    ?.start as number;

  /** Keeps the layout between the parentheses of `expect`. */
  const inPlace = (start: number, before = "", after = ""): Edit[] => [
    { start, end: parenthesis, text: assertion },
    { start: startOf(value), end: startOf(value), text: before },
    { start: endOf(value), end: endOf(head.arguments.at(-1) as Node), text: after + rest },
    { start: endOf(head), end: endOf(call.node), text: "" },
  ];
  /** `then` fails on what is no promise, as `.resolves` does, where an `await` would let it through. */
  const chained = (before: string, after: string, parameter: string): Edit[] => {
    let free = parameter;
    for (let count = 2; new RegExp(`\\b${free}\\b`).test(rest.replace(/"[^"]*"|'[^']*'/g, "")); count++)
      free = parameter + count;
    return [
      { start: startOf(head), end: startOf(value), text: before },
      { start: endOf(value), end: endOf(call.node), text: `${after}.then((${free}) => ${assertion}(${free}${rest}))` },
    ];
  };

  let edits: Edit[];
  if (call.promise === undefined) {
    if (call.kind === "file" && !isAwaited && user.type === "MemberExpression")
      throw new Refusal("its result is used as a promise");
    const start = call.kind === "file" && isAwaited ? startOf(user) : startOf(head);
    edits = call.throws ? inPlace(start, `${use("thrownBy")}(`, ")") : inPlace(start);
  } else if (!/^((Await|ArrowFunction|Array)Expression|ReturnStatement|VariableDeclarator)$/.test(user.type)) {
    throw new Refusal(`its .${call.promise} is neither awaited nor returned`);
  } else if (call.promise === "rejects") {
    const rejection = `${use("rejectionOf")}(`;
    edits = isAwaited ? inPlace(startOf(user), `await ${rejection}`, ")") : chained(rejection, ")", "error");
  } else if (/Function/.test(value.type)) throw new Refusal("its .resolves is given a function: pass the promise");
  else {
    const isTight = /^(Identifier|(Call|Member|Parenthesized)Expression)$/.test(value.type);
    edits = isTight ? chained("", "", "value") : chained("(", ")", "value");
  }
  const isLost = ({ start = 0, end = 0 }: { start?: number; end?: number }): boolean =>
    edits.some((edit) => edit.start <= start && end <= edit.end);
  if (source.ast.comments?.some(isLost))
    throw new Refusal("a comment inside it would be lost: move that above the call");
  return edits.filter(({ start, end, text }) => start < end || text !== "");
}
