// Where the value of an expression comes from, as far as the declarations of its own file tell.
import type { Node } from "@babel/types";
import { bindingsOf } from "./bindings";
import { type NodePath, stringValue, unwrap } from "./parse";
import type { SourceFile } from "./source-file";

export interface ValueOrigin {
  /** The variables that lead to it, such as `rtl` for `rtl.waitFor`. An import also counts under its exported name. */
  names: string[];
  /** The specifier of the module that the last of them is imported from. */
  module?: string;
}

/** The module of `require("x")` or `import("x")`. */
function moduleLoadedBy(node: Node): string | undefined {
  if (node.type === "ImportExpression") return stringValue(node.source);
  if (node.type !== "CallExpression") return undefined;
  const { callee } = node;
  const loads = callee.type === "Import" || (callee.type === "Identifier" && callee.name === "require");
  return loads ? stringValue(node.arguments[0]) : undefined;
}

/** The expression that a chain of members and calls starts with. */
function chainStart(expression: Node): Node {
  const node = unwrap(expression);
  if (moduleLoadedBy(node) !== undefined) return node;
  if (node.type === "MemberExpression" || node.type === "OptionalMemberExpression") return chainStart(node.object);
  if (node.type === "CallExpression" || node.type === "OptionalCallExpression") return chainStart(node.callee);
  return node.type === "AwaitExpression" ? chainStart(node.argument) : node;
}

export function valueOrigin(source: SourceFile, expression: Node, at: NodePath, names: string[] = []): ValueOrigin {
  const head = chainStart(expression);
  if (head.type !== "Identifier" || names.includes(head.name)) return { names, module: moduleLoadedBy(head) };
  const owner = bindingsOf(source).resolve(head.name, at)?.owner;
  const [node, declaration] = [owner?.node, owner?.parent?.node];
  if (owner && node?.type === "VariableDeclarator" && node.init) {
    return valueOrigin(source, node.init, owner, [...names, head.name]);
  }
  const exported = node?.type === "ImportSpecifier" && node.imported.type === "Identifier" ? [node.imported.name] : [];
  const module = declaration?.type === "ImportDeclaration" ? declaration.source.value : undefined;
  return { names: [...names, head.name, ...exported], module };
}
