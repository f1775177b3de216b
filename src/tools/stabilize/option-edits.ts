// The edits that add a proposal to the options of a call. They only insert, so nothing that the user wrote is lost.
import type { ArrayExpression, Node, ObjectExpression } from "@babel/types";
import { Refusal } from "../../base/refusal";
import type { Edit } from "../../inline/edit";
import { endOf, startOf, unwrap } from "../../inline/parse";
import { indentUnit } from "../../inline/rewrite";
import type { SourceFile } from "../../inline/source-file";
import { propertyKeyOf } from "../../inline/syntax";
import type { OptionsPlace } from "./options-place";
import { type FileConventions, optionEntries, type Proposal } from "./proposal";

const WIDTH = 100;

/** A bracketed list of source code, which goes on one line if it fits. */
interface BracketedList {
  open: string;
  items: Array<string | BracketedList>;
  close: string;
}

class OptionsEditor {
  constructor(
    private readonly source: SourceFile,
    private readonly dialect: FileConventions,
  ) {}

  /** `used` is the number of characters that the rest of the line takes. */
  print(item: string | BracketedList, indentation: string, used: number): string {
    if (typeof item === "string") return item;
    const { padding, lineEnding } = this.dialect.style;
    const pad = item.close === "}" ? padding : "";
    const flat =
      item.open + pad + item.items.map((each) => this.print(each, "", -Infinity)).join(", ") + pad + item.close;
    if (used + flat.length <= WIDTH) return flat;
    const inner = indentation + indentUnit(this.source);
    const lines = item.items.map((each) => `${inner}${this.print(each, inner, inner.length)},`);
    return [item.open, ...lines, indentation + item.close].join(lineEnding);
  }

  insert(at: number, before: string, item: string | BracketedList, after = ""): Edit {
    const { source } = this;
    const line = source.lineAt(at);
    const used = source.lineStart(line + 1) - source.lineStart(line) + before.length + after.length;
    return { start: at, end: at, text: before + this.print(item, source.indentationAt(at), used) + after };
  }

  /** Adds to the end of an object or array: each item on a line of its own, if the last one has one. */
  append(node: ObjectExpression | ArrayExpression, items: Array<string | BracketedList>): Edit {
    const { source } = this;
    const { padding, lineEnding } = this.dialect.style;
    const last = (node.type === "ObjectExpression" ? node.properties : node.elements).at(-1);
    const indentation = source.indentationAt(startOf(last ?? node));
    const startsLine = !!last && source.lineStart(source.lineAt(startOf(last))) + indentation.length === startOf(last);
    const texts = items.map((item) => this.print(item, indentation, startsLine ? indentation.length : -Infinity));
    const edit = (at: number, text: string): Edit => ({ start: at, end: at, text });
    if (!last) {
      const pad = node.type === "ObjectExpression" ? padding : "";
      return edit(startOf(node) + 1, pad + texts.join(", ") + pad);
    }
    if (!startsLine) return edit(endOf(last), texts.map((text) => `, ${text}`).join(""));
    // A comment at the end of the line stays with its entry.
    const [rest, comma] = /^(?:([ \t]*,)?[ \t]*(?:\/\/.*)?(?=[\r\n]))?/.exec(
      source.text.slice(endOf(last), endOf(node)),
    ) as RegExpExecArray;
    const lines = texts.map((text) => lineEnding + indentation + text).join(",");
    if (comma) return edit(endOf(last) + rest.length, `${lines},`);
    return { ...edit(endOf(last), `,${rest}${lines}`), end: endOf(last) + rest.length };
  }
}

const BRACKETS = { redact: ["{", "}", "ObjectExpression"], scrub: ["[", "]", "ArrayExpression"] } as const;

function propertyOf({ properties }: ObjectExpression, name: string): Node | undefined {
  const found = properties.findLast((each) => {
    if (each.type === "SpreadElement" || each.computed) {
      throw new Refusal("its options take in others, whose redact or scrub an added one could replace: add it by hand");
    }
    return propertyKeyOf(each) === name;
  });
  return found?.type === "ObjectProperty" ? unwrap(found.value) : found;
}

export function optionEdits(
  source: SourceFile,
  { call, index, literal }: OptionsPlace,
  proposal: Proposal,
  dialect: FileConventions,
): Edit[] {
  const editor = new OptionsEditor(source, dialect);
  const entries = optionEntries(proposal, dialect);
  const names = (["redact", "scrub"] as const).filter((name) => entries[name].length > 0);
  const groupOf = (name: (typeof names)[0]): BracketedList => ({
    open: `${name}: ${BRACKETS[name][0]}`,
    items: entries[name],
    close: BRACKETS[name][1],
  });
  const given = call.arguments.filter((argument) => argument !== literal);
  if (given.length < index || given.length > index + 1 || given.some(({ type }) => type === "SpreadElement")) {
    throw new Refusal("its arguments are not written out in the call: add the options by hand");
  }
  const options = given[index] && unwrap(given[index]);
  const whole = { open: "{", items: names.map(groupOf), close: "}" };
  if (options === undefined) {
    const last = given.at(-1);
    if (last) return [editor.insert(endOf(last), ", ", whole)];
    return [literal ? editor.insert(startOf(literal), "", whole, ", ") : editor.insert(endOf(call) - 1, "", whole)];
  }
  if (options.type === "Identifier" && options.name === "undefined") {
    return [{ ...editor.insert(startOf(options), "", whole), end: endOf(options) }];
  }
  if (options.type !== "ObjectExpression")
    throw new Refusal("its options are not written in the call, and others may share them: add these by hand");
  const missing = names.filter((name) => propertyOf(options, name) === undefined);
  const extended = names.flatMap((name) => {
    const value = propertyOf(options, name);
    if (value === undefined) return [];
    if (value.type !== BRACKETS[name][2])
      throw new Refusal(`its ${name} option is not written in the call: add to it by hand`);
    return editor.append(value as ObjectExpression | ArrayExpression, entries[name]);
  });
  return [...extended, ...(missing.length > 0 ? [editor.append(options, missing.map(groupOf))] : [])];
}
