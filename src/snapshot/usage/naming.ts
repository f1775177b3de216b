// Follows the functions that take a snapshot's name through one file. It finds their calls, the aliases that the file
// gives them, and the places where they are passed on in a way that cannot be followed.
import type { CallExpression, Node } from "@babel/types";
import type { WildcardPattern } from "../../base/wildcards";
import { type Bindings, bindingsOf, isFunction } from "../../inline/bindings";
import { requiredBy } from "../../inline/import-place";
import { type NodePath, startOf, stringValue, unwrap, walk } from "../../inline/parse";
import { SNAPSHOT_FUNCTIONS } from "../../inline/snapshot-functions";
import type { SourceFile } from "../../inline/source-file";
import { identifierName, propertyKeyOf } from "../../inline/syntax";
import { ANY_NAME, patternsOf } from "./name-pattern";

/** The names of the functions that take a snapshot's name, each with the index of that argument. */
export type Namers = ReadonlyArray<readonly [name: string, argument: number]>;

export const NAMERS: Namers = [...SNAPSHOT_FUNCTIONS].flatMap(
  ([name, { kind, name: argument }]): Namers => (kind === "named" ? [[name, argument as number]] : []),
);

export interface Producer {
  pattern: WildcardPattern;
  line: number;
  /** Whether the call may be a tail call. */
  isTail: boolean;
}

export interface Naming {
  producers: Producer[];
  /**
   * String arguments of other calls, with their lines. The function called may be a helper whose source we cannot see.
   */
  passed: Map<string, number>;
  /** The aliases under which this file exports the snapshot functions. */
  exported: Array<Namers[0]>;
  /** A line where a snapshot function is passed on in a way that cannot be followed. */
  escape?: number;
  /** The packages that the file loads. */
  modules: Set<string>;
}

const isCall = (node: Node | undefined): node is CallExpression => /^(Optional)?CallExpression$/.test(node?.type ?? "");
const isMember = (
  node: Node | undefined,
): node is Extract<Node, { object: unknown; property: unknown; computed: boolean }> =>
  /^(Optional)?MemberExpression$/.test(node?.type ?? "");

/** Like `propertyKeyOf`, but undefined for `list[0]`, which can hold any function. */
const wordOf = (node: Node): string | undefined =>
  /^\d/.test(propertyKeyOf(node) ?? "") ? undefined : propertyKeyOf(node);
const memberName = (node: Node | undefined): string | undefined => (isMember(node) ? wordOf(node) : undefined);

/** Methods that call a function from native code, so that the snapshot is still this file's. */
const CALLS_BACK = /^(map|flatMap|forEach)$/;

class NameFollower {
  readonly naming: Naming = { producers: [], passed: new Map(), exported: [], modules: new Set() };
  private readonly bindings: Bindings;
  private readonly followed = new Map<Node, Set<number>>();

  constructor(
    private readonly source: SourceFile,
    private readonly namers: Namers,
  ) {
    this.bindings = bindingsOf(source);
    walk(source.ast.program, (path) => this.visit(path));
  }

  private visit(path: NodePath): void {
    const { node } = path;
    const module = /^(Import|Export\w+)Declaration$/.test(node.type)
      ? stringValue((node as { source?: Node }).source)
      : isCall(node) && node.callee.type === "Import"
        ? stringValue(node.arguments[0])
        : requiredBy(node);
    if (module !== undefined) this.naming.modules.add(module);
    if (isCall(node)) this.noteCall(node, path);
    // Code from `eval` or `Function` counts as part of this file, and could use any name.
    const callee = isCall(node) || node.type === "NewExpression" ? identifierName(unwrap(node.callee)) : undefined;
    if (callee === "eval" || callee === "Function") this.produce([ANY_NAME], path);
    if (isMember(node) && memberName(node) === undefined && this.isLibrary(node.object, path)) this.lose(path);
    const word = identifierName(node);
    for (const [name, argument] of this.namers) if (name === word) this.mention(path, argument);
  }

  private noteCall(call: CallExpression, path: NodePath): void {
    const callee = unwrap(call.callee);
    // `subject[method](name)` can be any method.
    if (isMember(callee) && callee.computed && memberName(callee) === undefined) {
      for (const argument of [0, 1]) this.called(call, path, argument);
    }
    // A string before a function is the title of a test.
    if (call.arguments.some((argument) => isFunction(unwrap(argument)))) return;
    for (const text of call.arguments.map(stringValue)) if (text) this.naming.passed.set(text, this.lineOf(path));
  }

  private isLibrary(expression: Node, at: NodePath): boolean {
    const node = unwrap(expression);
    const owner = node.type === "Identifier" ? this.bindings.resolve(node.name, at)?.owner : undefined;
    const declared = owner?.node.type === "VariableDeclarator" ? owner.node.init : undefined;
    const imported = owner?.parent?.node.type === "ImportDeclaration" ? owner.parent.node.source.value : undefined;
    return (imported ?? requiredBy(declared ?? node)) === "test-better";
  }

  /** This node spells the name of a snapshot function. It counts as that function, unless the file declares the name itself. */
  private mention(path: NodePath, argument: number): void {
    const { node } = path;
    const parent = path.parent as NodePath;
    const above = parent.node;
    if (isMember(above) && above.property === node && memberName(above) !== undefined) this.flow(parent, argument);
    else if (above.type === "ImportSpecifier") {
      if (above.imported === node) this.bind(above.local, parent, argument);
    } else if (above.type === "ExportSpecifier" && (parent.parent?.node as { source?: Node } | undefined)?.source) {
      if (above.local === node) this.rename(identifierName(above.exported), parent, argument);
    } else if ("key" in above && above.key === node) {
      if (above.type !== "ObjectProperty" || parent.parent?.node.type !== "ObjectPattern") return;
      this.bind(above.value.type === "AssignmentPattern" ? above.value.left : above.value, parent, argument);
    } else if (node.type !== "Identifier") {
      // The name is in a string, as in `Reflect.get(library, "assertSnapshot")`. Only our own function names count
      // here, since an alias can be a common word.
      const isTitle = isCall(above) && above.arguments.some((each) => isFunction(unwrap(each)));
      if (!isTitle && NAMERS.some(([name]) => name === stringValue(node))) this.lose(path);
    } else if (isCall(above) && above.callee === node) this.flow(path, argument);
    else if ((above as { exported?: Node }).exported !== node && this.bindings.resolve(node.name, path) === undefined)
      this.flow(path, argument);
  }

  /** Follows the uses of the variable `id`, which holds a snapshot function. */
  private bind(id: Node, at: NodePath, argument: number): void {
    const binding = id.type === "Identifier" ? this.bindings.resolve(id.name, at) : undefined;
    if (binding === undefined) {
      this.rename(identifierName(id), at, argument);
      return;
    }
    const done = this.followed.get(binding.path.node) ?? new Set();
    if (done.has(argument)) return;
    this.followed.set(binding.path.node, done.add(argument));
    if (binding.owner.parent?.parent?.node.type === "ExportNamedDeclaration") this.rename(binding.name, at, argument);
    for (const reference of binding.references) this.flow(reference, argument);
  }

  /** Follows what is done with the expression at `start`, which evaluates to a snapshot function. */
  private flow(start: NodePath, argument: number): void {
    let path = start;
    while (path.parent && unwrap(path.parent.node) === unwrap(start.node)) path = path.parent;
    const { node } = path;
    const parent = path.parent as NodePath;
    const above = parent.node;
    if (isCall(above) && above.callee === node) this.called(above, parent, argument);
    else if (above.type === "VariableDeclarator") this.bind(above.id, parent, argument);
    else if (above.type === "ExportSpecifier") this.rename(identifierName(above.exported), parent, argument);
    else if (above.type === "ObjectProperty") this.rename(wordOf(above), parent, argument);
    else if (above.type === "AssignmentExpression") {
      if (above.left === node) return;
      if (parent.parent?.node.type !== "ExpressionStatement") this.flow(parent, argument);
      if (above.left.type === "Identifier") this.bind(above.left, parent, argument);
      else this.rename(memberName(above.left), parent, argument);
    } else if (
      (isCall(above) && CALLS_BACK.test(memberName(above.callee) ?? "")) ||
      (/^(call|apply)$/.test(memberName(above) ?? "") && isCall(parent.parent?.node))
    ) {
      this.produce([ANY_NAME], parent);
    } else if (above.type !== "UnaryExpression" && !/^TS(Type|QualifiedName)/.test(above.type)) this.lose(path);
  }

  private called(call: CallExpression, path: NodePath, argument: number): void {
    const name = call.arguments[argument];
    if (call.arguments.slice(0, argument + 1).some(({ type }) => type === "SpreadElement"))
      this.produce([ANY_NAME], path);
    else if (name !== undefined) this.produce(patternsOf(name, path, this.source), path);
  }

  private produce(patterns: readonly WildcardPattern[], path: NodePath): void {
    const isTail = path.parent?.node.type !== "ExpressionStatement";
    for (const pattern of patterns) this.naming.producers.push({ pattern, line: this.lineOf(path), isTail });
  }

  private rename(name: string | undefined, at: NodePath, argument: number): void {
    // A default export can be imported under any name, so it cannot be followed.
    if (name === undefined || name === "default" || name === "exports") this.lose(at);
    else this.naming.exported.push([name, argument]);
  }

  private lose(path: NodePath): void {
    this.naming.escape ??= this.lineOf(path);
  }

  private lineOf({ node }: NodePath): number {
    return this.source.lineAt(startOf(node));
  }
}

export function namingOf(source: SourceFile, namers: Namers): Naming {
  return new NameFollower(source, namers).naming;
}
