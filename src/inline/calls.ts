import type { CallExpression, Node, OptionalCallExpression } from "@babel/types";
import { type Ast, endOf, type NodePath, startOf, stringValue, unwrap, walk } from "./parse";

export interface Call {
  node: CallExpression | OptionalCallExpression;
  path: NodePath;
  /** The name of what is called: the method's, or the exported one behind an alias. */
  name: string | undefined;
  /** The offset of that name. All calls of a chain start at the same offset, so this one tells them apart. */
  nameStart: number;
}

function propertyName(key: Node, computed: boolean): string | undefined {
  return key.type === "Identifier" && !computed ? key.name : stringValue(key);
}

/** The name that an expression refers to, with the node that holds it. */
function referenceOf(expression: Node): { name: string | undefined; node: Node; isMember: boolean } {
  const node = unwrap(expression);
  if (node.type === "MemberExpression" || node.type === "OptionalMemberExpression") {
    return { name: propertyName(node.property, node.computed), node: node.property, isMember: true };
  }
  return { name: node.type === "Identifier" ? node.name : undefined, node, isMember: false };
}

/** For `import { a as b }`, `const { a: b } = x`, `const b = a` and `const b = x.a`: the names `b` and `a`. */
function aliasIn({ node, parent }: NodePath): [local: string, original: string | undefined] | undefined {
  if (node.type === "ImportSpecifier") return [node.local.name, propertyName(node.imported, false)];
  if (node.type === "ObjectProperty" && parent?.node.type === "ObjectPattern" && node.value.type === "Identifier") {
    return [node.value.name, propertyName(node.key, node.computed)];
  }
  if (node.type === "VariableDeclarator" && node.id.type === "Identifier" && node.init) {
    return [node.id.name, referenceOf(node.init).name];
  }
  if (node.type === "AssignmentExpression" && node.left.type === "Identifier") {
    return [node.left.name, referenceOf(node.right).name];
  }
  return undefined;
}

/**
 * Every call in a file, in the order of their names. A local alias counts as the function behind it if that is one of
 * `known`; scopes are not followed, since a stack position has to agree before any call is used.
 */
export function findCalls(ast: Ast, known: ReadonlySet<string>): Call[] {
  const aliases = new Map<string, Set<string>>();
  const paths: NodePath[] = [];
  walk(ast.program, (path) => {
    if (path.node.type === "CallExpression" || path.node.type === "OptionalCallExpression") paths.push(path);
    const alias = aliasIn(path);
    if (alias === undefined) return;
    const [local, original] = alias;
    if (original !== undefined && local !== original) {
      aliases.set(local, (aliases.get(local) ?? new Set<string>()).add(original));
    }
  });
  const resolved = new Map<string, string>();
  const resolve = (name: string): string => {
    if (!resolved.has(name)) {
      const names = new Set([name]);
      for (const each of names) for (const original of aliases.get(each) ?? []) names.add(original);
      resolved.set(name, [...names].findLast((each) => known.has(each)) ?? name);
    }
    return resolved.get(name) as string;
  };
  const calls = paths.map((path): Call => {
    const node = path.node as Call["node"];
    const { name, node: nameNode, isMember } = referenceOf(node.callee);
    const nameStart = name === undefined ? endOf(node.callee) : startOf(nameNode);
    return { node, path, name: name === undefined || isMember ? name : resolve(name), nameStart };
  });
  return calls.sort((a, b) => a.nameStart - b.nameStart);
}

/** The last offset at which a stack frame for this call can point: anywhere from its name to its parenthesis. */
export function headEnd({ node }: Call): number {
  return node.arguments[0] ? startOf(node.arguments[0]) : endOf(node) - 1;
}
