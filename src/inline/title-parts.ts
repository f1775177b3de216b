// A test's title or a snapshot's hint, cut into the text that is fixed and the parts that a run fills in.
import type { Node } from "@babel/types";
import { unwrap } from "./parse";
import type { SourceFile } from "./source-file";
import { primitiveText, sourceTextOf } from "./syntax";

/** Fixed text, an expression, or a table's placeholder. `slot` is the path to the argument that it shows, such as `0.name`. */
export type TitlePart = string | { expression: string; node: Node } | { slot: string; placeholder?: string };

function partsOfExpression(source: SourceFile, expression: Node): TitlePart[] {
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
  return [{ expression: sourceTextOf(source, node), node }];
}

/** `table` is set for a test or suite with `each`, whose title can have placeholders. */
export function titleParts(source: SourceFile, { node, table }: { node: Node; table?: unknown }): TitlePart[] {
  // node:test names a test without a title after its function.
  const parts = /Function|Object/.test(node.type) ? [{ slot: "" }] : partsOfExpression(source, node);
  if (table === undefined) return parts;
  let argument = 0;
  return parts.flatMap((part) =>
    typeof part !== "string"
      ? part
      : part.split(/(%[sdifjoOpc#$%]|\$(?:#|\w+(?:\.\w+)*))/).map((piece, index): TitlePart => {
          if (index % 2 === 0) return piece;
          if (/^.[#$%]$/.test(piece)) return { slot: "" };
          return { slot: piece.startsWith("%") ? String(argument++) : `0.${piece.slice(1)}`, placeholder: piece };
        }),
  );
}
