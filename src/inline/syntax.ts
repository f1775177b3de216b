// Small helpers for reading an AST, shared by the commands.
import type { Node } from "@babel/types";
import { type Binding, bindingsOf, enclosing } from "./bindings";
import { requiredBy } from "./import-place";
import { endOf, type NodePath, startOf, stringValue, unwrap } from "./parse";
import type { SourceFile } from "./source-file";

export const sourceTextOf = (source: SourceFile, node: Node): string => source.text.slice(startOf(node), endOf(node));

/** The name of a variable, or of an import or export, which can be a string. */
export const identifierName = (node: Node): string | undefined =>
  node.type === "Identifier" ? node.name : stringValue(node);

/** The name of a property, in an object or after a dot, if the source gives it. */
export function propertyKeyOf(node: Node): string | undefined {
  if (!("computed" in node)) return undefined;
  const key = "key" in node ? node.key : node.property;
  if (key.type === "Identifier") return node.computed ? undefined : key.name;
  return key.type === "NumericLiteral" ? String(key.value) : stringValue(unwrap(key));
}

/** The text of a string, number, boolean, `null` or `undefined` that is written out. */
export function primitiveText(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === "NumericLiteral" || node.type === "BooleanLiteral") return String(node.value);
  if (node.type === "NullLiteral") return "null";
  if (node.type === "Identifier") return /^(undefined|NaN|Infinity)$/.test(node.name) ? node.name : undefined;
  if (node.type === "UnaryExpression" && node.operator === "-" && node.argument.type === "NumericLiteral") {
    return String(-node.argument.value);
  }
  return stringValue(node);
}

/** The nearest ancestor that is not just parentheses or a type assertion. */
export const consumerOf = (path: NodePath): NodePath | undefined => enclosing(path, (node) => unwrap(node) === node);

/** If `node` names a `const`, returns its initializer and the path of its declarator. */
export function constantNamed(source: SourceFile, node: Node, at: NodePath): { value: Node; at: NodePath } | undefined {
  const owner = node.type === "Identifier" ? bindingsOf(source).resolve(node.name, at)?.owner : undefined;
  const declaration = owner?.parent?.node;
  if (owner?.node.type !== "VariableDeclarator" || owner.node.id.type !== "Identifier") return undefined;
  const isConstant = declaration?.type === "VariableDeclaration" && declaration.kind === "const";
  return isConstant && owner.node.init ? { value: owner.node.init, at: owner } : undefined;
}

/** If the expression names a `const`, returns its initializer. Otherwise returns the expression itself. */
export function constantOf(source: SourceFile, expression: Node, at: NodePath): Node {
  return unwrap(constantNamed(source, unwrap(expression), at)?.value ?? expression);
}

/** The module that a variable comes from, and its name there. */
export function importOf({ owner, path }: Binding): { module: string; name: string | undefined } | undefined {
  const { node } = owner;
  if (owner.parent?.node.type === "ImportDeclaration") {
    const imported = node.type === "ImportSpecifier" ? node.imported : undefined;
    return {
      module: owner.parent.node.source.value,
      name: imported?.type === "Identifier" ? imported.name : undefined,
    };
  }
  const module = node.type === "VariableDeclarator" ? requiredBy(node.init) : undefined;
  return module === undefined ? undefined : { module, name: propertyKeyOf((path.parent as NodePath).node) };
}

/** Splits `a.b(…).c` into its root `a` and the member names after it, each with the call that follows it, if any. */
export function memberChain(expression: Node): { root: Node; links: Array<{ name: string; call?: Node }> } {
  const links = [];
  let call: Node | undefined;
  for (let node = unwrap(expression); ; ) {
    if (node.type === "MemberExpression") {
      links.unshift({ name: propertyKeyOf(node) ?? "", call });
      [node, call] = [unwrap(node.object), undefined];
    } else if (node.type === "CallExpression") [node, call] = [unwrap(node.callee), node];
    else if (node.type === "TaggedTemplateExpression") [node, call] = [unwrap(node.tag), node];
    else return { root: node, links };
  }
}
