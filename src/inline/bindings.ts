// Resolves names to their declarations. Edits that add or move code need this, but finding a call does not.

import type { Node } from "@babel/types";
import { memoizedWeakly } from "../base/memoized";
import { type NodePath, walk } from "./parse";
import type { SourceFile } from "./source-file";

export interface Binding {
  name: string;
  /** The identifier that declares it. */
  path: NodePath;
  /** The declarator, import specifier, function, class or catch clause that the identifier belongs to. */
  owner: NodePath;
  isParameter: boolean;
  /** The node in which the name is visible. */
  scope: Node;
  references: NodePath[];
}

export const isFunction = (node: Node): node is Extract<Node, { params: unknown; async?: unknown; body: unknown }> =>
  /^(Function(Declaration|Expression)|ArrowFunctionExpression|(Object|Class|ClassPrivate)Method)$/.test(node.type);

const BLOCK = /^(Program|BlockStatement|StaticBlock|TSModuleBlock|SwitchStatement|For(In|Of)?Statement)$/;

/** The nearest node above `path` that passes the test. */
export function enclosing(path: NodePath, test: (node: Node) => boolean): NodePath | undefined {
  let above = path.parent;
  while (above && !test(above.node)) above = above.parent;
  return above;
}

/** Whether an identifier is a property's name, a label or the like, and so neither declares nor uses a variable. */
function isMereName({ node, parent }: NodePath): boolean {
  const above = parent?.node as unknown as Record<string, unknown>;
  if (above.property === node || above.key === node) return !above.computed;
  if (above.type === "TSQualifiedName") return above.right === node;
  if (above.type === "JSXAttribute" || above.type === "MetaProperty") return true;
  return above.imported === node || above.exported === node || above.label === node;
}

function isPartOfPattern({ node, parent }: NodePath): boolean {
  const above = parent?.node;
  if (above?.type === "AssignmentPattern") return above.left === node;
  if (above?.type === "ObjectProperty") return above.value === node && parent?.parent?.node.type === "ObjectPattern";
  return /^(ObjectPattern|ArrayPattern|RestElement|TSParameterProperty)$/.test(above?.type ?? "");
}

function declaredBy(path: NodePath): Pick<Binding, "owner" | "isParameter" | "scope"> | undefined {
  let top = path;
  while (isPartOfPattern(top)) top = top.parent as NodePath;
  const owner = top.parent as NodePath;
  const { node } = owner;
  const fields = node as Partial<Record<"id" | "local" | "param", Node>>;
  if ((isFunction(node) && (node.params as Node[]).includes(top.node)) || fields.param === top.node) {
    return { owner, isParameter: true, scope: node };
  }
  const declares = node.type.startsWith("Import") ? fields.local : node.type === "TSEnumMember" ? null : fields.id;
  if (declares !== top.node) return undefined;
  if (node.type.endsWith("Expression")) return { owner, isParameter: false, scope: node };
  const isVar = owner.parent?.node.type === "VariableDeclaration" && owner.parent.node.kind === "var";
  const scope = enclosing(owner, (each) =>
    isVar ? isFunction(each) || each.type === "Program" : BLOCK.test(each.type),
  );
  return { owner, isParameter: false, scope: (scope as NodePath).node };
}

/** The variables of one file. Types count as variables, which errs on the side of a name being taken. */
export class Bindings {
  private readonly declared = new Map<string, Binding[]>();
  private readonly used = new Map<string, NodePath[]>();

  constructor(root: Node) {
    const add = <T>(map: Map<string, T[]>, name: string, item: T): unknown =>
      map.get(name)?.push(item) ?? map.set(name, [item]);
    walk(root, (path) => {
      const { node } = path;
      if ((node.type !== "Identifier" && node.type !== "JSXIdentifier") || isMereName(path)) return;
      const declaration = declaredBy(path);
      if (declaration) add(this.declared, node.name, { name: node.name, path, references: [], ...declaration });
      else add(this.used, node.name, path);
    });
    for (const [name, paths] of this.used) for (const path of paths) this.resolve(name, path)?.references.push(path);
  }

  /** The declaration that a name refers to at a place. Undefined for a global. */
  resolve(name: string, at: NodePath): Binding | undefined {
    const candidates = this.declared.get(name);
    for (let path: NodePath | undefined = at; candidates && path; path = path.parent) {
      const { node } = path;
      const found = candidates.find((binding) => binding.scope === node);
      if (found) return found;
    }
    return undefined;
  }

  declarationsOf(name: string): readonly Binding[] {
    return this.declared.get(name) ?? [];
  }

  /** Whether the file declares or uses the name anywhere. */
  isTaken(name: string): boolean {
    return this.declared.has(name) || this.used.has(name);
  }
}

export const bindingsOf = memoizedWeakly((source: SourceFile): Bindings => new Bindings(source.ast.program));
