import type { ParserPlugin } from "@babel/parser";
import type { File, Node } from "@babel/types";
import { babel } from "../host/libraries";
import { Refusal, reasonOf } from "../host/refusal";

export interface Token {
  type: string | { label: string };
  value?: unknown;
  start: number;
  end: number;
}

export type Ast = File & { tokens: Token[] };

const PROPOSALS: ParserPlugin[] = [
  "decoratorAutoAccessors",
  "explicitResourceManagement",
  "deprecatedImportAssert",
  "deferredImportEvaluation",
  "sourcePhaseImports",
  "exportDefaultFrom",
];

/** The dialects that a file may be written in, the likeliest first. `<T>x` and JSX exclude each other. */
function dialects(file: string): ParserPlugin[][] {
  const languages: ParserPlugin[][] = /\.[cm]?ts$/.test(file)
    ? [["typescript"], ["typescript", "jsx"]]
    : file.endsWith(".tsx")
      ? [["typescript", "jsx"]]
      : [["jsx"], ["jsx", "flow"], ["typescript", "jsx"]];
  return (["decorators-legacy", "decorators"] as const).flatMap((decorators) =>
    languages.map((language) => [...language, decorators, ...PROPOSALS]),
  );
}

/** Parses JavaScript or TypeScript, as leniently as any runner would. */
export function parseSource(text: string, file: string): Ast {
  let firstError: unknown;
  for (const plugins of dialects(file)) {
    try {
      return babel().parse(text, {
        sourceType: "unambiguous",
        plugins,
        tokens: true,
        attachComment: false,
        createParenthesizedExpressions: true,
        allowAwaitOutsideFunction: true,
        allowReturnOutsideFunction: true,
        allowImportExportEverywhere: true,
        allowUndeclaredExports: true,
        allowSuperOutsideMethod: true,
        allowNewTargetOutsideFunction: true,
      }) as Ast;
    } catch (error) {
      firstError ??= error;
    }
  }
  throw new Refusal(`it does not parse: ${reasonOf(firstError)}`);
}

export const startOf = (node: Node): number => node.start as number;
export const endOf = (node: Node): number => node.end as number;

const isNode = (value: unknown): value is Node => typeof (value as Node | null | undefined)?.type === "string";

/** A node with the way up to the root. */
export interface NodePath {
  node: Node;
  parent: NodePath | undefined;
}

/** Visits every node, parents first. It keeps its own stack, since a long chain of calls is a deep tree. */
export function walk(root: Node, visit: (path: NodePath) => void): void {
  const stack: NodePath[] = [{ node: root, parent: undefined }];
  for (let path = stack.pop(); path; path = stack.pop()) {
    visit(path);
    const fields = path.node as unknown as Record<string, unknown>;
    for (const key in fields) {
      const value = fields[key];
      if (typeof value !== "object" || value === null || key === "loc" || key === "extra") continue;
      if (!Array.isArray(value)) {
        if (isNode(value)) stack.push({ node: value, parent: path });
      } else for (const item of value) if (isNode(item)) stack.push({ node: item, parent: path });
    }
  }
}

/** An expression without the parentheses, type assertions and `(0, f)` around it. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
    case "TSInstantiationExpression":
    case "TypeCastExpression":
      return unwrap(node.expression);
    case "SequenceExpression":
      return unwrap(node.expressions.at(-1) as Node);
    default:
      return node;
  }
}

/** The string that a plain literal evaluates to. Anything else, a template with `${…}` too, gives nothing. */
export function stringValue(node: Node | undefined): string | undefined {
  if (node?.type === "StringLiteral") return node.value;
  if (node?.type !== "TemplateLiteral" || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}
