// The names that an expression can evaluate to, as far as its source shows.
import type { Node } from "@babel/types";
import type { WildcardPattern } from "../../base/wildcards";
import { type NodePath, stringValue, unwrap } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { constantNamed } from "../../inline/syntax";

export const ANY_NAME: WildcardPattern = ["", ""];

const MOST_PATTERNS = 100;
const DEEPEST = 10;

function concatenated(parts: WildcardPattern[][]): WildcardPattern[] {
  return parts.reduce((heads, tails) => {
    if (heads.length * tails.length > MOST_PATTERNS) return [ANY_NAME];
    return heads.flatMap((head) =>
      tails.map((tail) => [...head.slice(0, -1), `${head.at(-1)}${tail[0]}`, ...tail.slice(1)]),
    );
  });
}

/** The patterns of the strings that an expression can evaluate to. `at` is any node in the expression's scope. */
export function patternsOf(expression: Node, at: NodePath, source: SourceFile, depth = 0): WildcardPattern[] {
  const node = unwrap(expression);
  const inner = (part: Node, place = at): WildcardPattern[] => patternsOf(part, place, source, depth + 1);
  const text = stringValue(node);
  if (text !== undefined) return [[text]];
  if (depth > DEEPEST) return [ANY_NAME];
  if (node.type === "ConditionalExpression") return [...inner(node.consequent), ...inner(node.alternate)];
  if (node.type === "BinaryExpression" && node.operator === "+")
    return concatenated([inner(node.left), inner(node.right)]);
  if (node.type === "TemplateLiteral") {
    const parts = node.quasis.flatMap(({ value }, index) => {
      const next = node.expressions[index];
      return [[[value.cooked ?? ""]], ...(next ? [inner(next)] : [])];
    });
    return concatenated(parts);
  }
  const constant = constantNamed(source, node, at);
  if (constant) return inner(constant.value, constant.at);
  return [ANY_NAME];
}
