// The names that an expression can evaluate to, as far as its source shows.
import type { Node } from "@babel/types";
import type { Bindings } from "../../inline/bindings";
import { type NodePath, stringValue, unwrap } from "../../inline/parse";

/** Fixed texts with anything between them: `["a"]` is one name, and `["a-", ""]` any that starts with `a-`. */
export type Pattern = readonly string[];

export const ANY_NAME: Pattern = ["", ""];

const MOST_PATTERNS = 100;
const DEEPEST = 10;

function joined(parts: Pattern[][]): Pattern[] {
  return parts.reduce((heads, tails) => {
    if (heads.length * tails.length > MOST_PATTERNS) return [ANY_NAME];
    return heads.flatMap((head) =>
      tails.map((tail) => [...head.slice(0, -1), `${head.at(-1)}${tail[0]}`, ...tail.slice(1)]),
    );
  });
}

/** `at` is any place in the expression's scope. */
export function patternsOf(expression: Node, at: NodePath, bindings: Bindings, depth = 0): Pattern[] {
  const node = unwrap(expression);
  const inner = (part: Node, place = at): Pattern[] => patternsOf(part, place, bindings, depth + 1);
  const text = stringValue(node);
  if (text !== undefined) return [[text]];
  if (depth > DEEPEST) return [ANY_NAME];
  if (node.type === "ConditionalExpression") return [...inner(node.consequent), ...inner(node.alternate)];
  if (node.type === "BinaryExpression" && node.operator === "+") return joined([inner(node.left), inner(node.right)]);
  if (node.type === "TemplateLiteral") {
    const parts = node.quasis.flatMap(({ value }, index) => {
      const next = node.expressions[index];
      return [[[value.cooked ?? ""]], ...(next ? [inner(next)] : [])];
    });
    return joined(parts);
  }
  const binding = node.type === "Identifier" ? bindings.resolve(node.name, at) : undefined;
  const [declarator, declaration] = [binding?.owner.node, binding?.owner.parent?.node];
  const isConstant = declaration?.type === "VariableDeclaration" && declaration.kind === "const";
  if (
    isConstant &&
    declarator?.type === "VariableDeclarator" &&
    declarator.id.type === "Identifier" &&
    declarator.init
  ) {
    return inner(declarator.init, binding?.owner);
  }
  return [ANY_NAME];
}

export function fitsPattern([first = "", ...rest]: Pattern, name: string): boolean {
  const last = rest.pop();
  if (last === undefined) return name === first;
  if (!name.startsWith(first)) return false;
  let at = first.length;
  for (const text of rest) {
    at = name.indexOf(text, at);
    if (at < 0) return false;
    at += text.length;
  }
  return name.slice(at).endsWith(last);
}
