// A title or a hint, cut into the text that is fixed and the parts that a run fills in.
import type { Node } from "@babel/types";
import { fitsPattern, type Pattern } from "../../base/wildcards";
import { unwrap } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { primitiveText, textOf } from "../../inline/syntax";
import { plainKey } from "./snap-file";
import type { Title } from "./surroundings";

/** Text, an expression, or a table's placeholder with the argument that it shows. */
export type Part = string | { expression: string } | { slot: string };

function partsOfExpression(source: SourceFile, expression: Node): Part[] {
  const node = unwrap(expression);
  const text = primitiveText(node);
  if (text !== undefined) return [text];
  if (node.type === "TemplateLiteral") {
    return node.quasis.flatMap(({ value }, index) => {
      const next = node.expressions[index];
      return [value.cooked ?? "", ...(next ? partsOfExpression(source, next) : [])];
    });
  }
  const isText = (side: Node): boolean =>
    /^(String|Template)Literal$/.test(side.type) ||
    (side.type === "BinaryExpression" && (isText(side.left) || isText(side.right)));
  if (node.type === "BinaryExpression" && node.operator === "+" && isText(node)) {
    return [node.left, node.right].flatMap((side) => partsOfExpression(source, side));
  }
  return [{ expression: textOf(source, node) }];
}

export function partsOf(source: SourceFile, { node, table }: Title): Part[] {
  // node:test names a test without a title after its function.
  const parts = /Function|Object/.test(node.type) ? [{ slot: "" }] : partsOfExpression(source, node);
  if (table === undefined) return parts;
  let argument = 0;
  return parts.flatMap((part) =>
    typeof part !== "string"
      ? part
      : part.split(/(%[sdifjoOpc#$%]|\$(?:#|\w+(?:\.\w+)*))/).map((piece, index): Part => {
          if (index % 2 === 0) return piece;
          if (/^.[#$%]$/.test(piece)) return { slot: "" };
          return { slot: piece.startsWith("%") ? String(argument++) : `0.${piece.slice(1)}` };
        }),
  );
}

/** The keys that a runner gives the snapshots of a call, without their numbers. */
export class KeyPattern {
  private readonly forms: Pattern[];
  readonly isExact: boolean;

  constructor(titles: readonly Part[][], hint: readonly Part[] | undefined) {
    // Jest's separators, then those of Vitest and node:test, then Bun's.
    const separators = [
      [" ", ": "],
      [" > ", " > "],
      [" > ", ": "],
    ];
    // Each runner has its own way with an empty title: it stays, it goes with its separator, or it gets a stand-in.
    const isEmpty = (title: readonly Part[]): boolean => title.every((part) => part === "");
    const spellings = !titles.some(isEmpty)
      ? [titles]
      : [
          titles,
          titles.filter((title, index) => !isEmpty(title) || index === titles.length - 1),
          titles.filter((title) => !isEmpty(title)),
          titles.map((title) => (isEmpty(title) ? ["<anonymous>"] : title)),
        ];
    this.forms = spellings.flatMap((spelling) =>
      separators.map(([between = "", beforeHint = ""]) => {
        const parts = [
          ...spelling.flatMap((title, index) => (index === 0 ? title : [between, ...title])),
          ...(hint ? [beforeHint, ...hint] : []),
        ];
        const pieces = [""];
        for (const part of parts) pieces.push(typeof part === "string" ? pieces.pop() + part : "");
        return pieces.map(plainKey);
      }),
    );
    this.isExact = this.forms[0]?.length === 1;
  }

  matches(key: string): boolean {
    return this.forms.some((form) => fitsPattern(form, key));
  }
}
