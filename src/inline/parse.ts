import type { ParserOptions, ParserPlugin } from "@babel/parser";
import type { File, Node } from "@babel/types";
import { Refusal, reasonOf } from "../base/refusal";
import { babel } from "../host/libraries";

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
      : [["jsx"], ["jsx", "flow"], ["typescript", "jsx"], ["typescript"]];
  return (["decorators-legacy", "decorators"] as const).flatMap((decorators) =>
    languages.map((language) => [...language, decorators, ...PROPOSALS]),
  );
}

const LENIENT: ParserOptions = {
  sourceType: "unambiguous",
  attachComment: false,
  createParenthesizedExpressions: true,
  allowAwaitOutsideFunction: true,
  allowReturnOutsideFunction: true,
  allowImportExportEverywhere: true,
  allowUndeclaredExports: true,
  allowSuperOutsideMethod: true,
  allowNewTargetOutsideFunction: true,
};

/**
 * Whether only a type checker would report this error. Runners that strip types still run the file, and its AST is
 * complete.
 */
function isTypeError(error: unknown): boolean {
  const { syntaxPlugin, reasonCode } = error as { syntaxPlugin?: string; reasonCode?: string };
  return syntaxPlugin === "typescript" || reasonCode === "VarRedeclaration" || reasonCode === "DuplicateExport";
}

/** Of a Vue, Svelte or HTML file only the scripts are code. Blanks replace the rest, so that offsets stay the same. */
function scriptsIn(markup: string): string {
  const blank = (text: string): string => text.replace(/[^\r\n]/g, " ");
  const scripts = /<!--[\s\S]*?-->|(<script\b(?:"[^"]*"|'[^']*'|[^"'>])*>)([\s\S]*?)(?=<\/script\s*>)|[\s\S][^<]*/gi;
  return markup.replace(scripts, (all: string, tag?: string, code?: string) => (tag ? blank(tag) + code : blank(all)));
}

/**
 * Parses JavaScript or TypeScript, as leniently as any runner would. Without `withTokens`, tokens are parsed on first
 * use.
 */
export function parseSource(content: string, file: string, withTokens = true): Ast {
  const text = /\.(vue|svelte|html)$/.test(file) ? scriptsIn(content) : content;
  const ast = parseInAnyDialect(text, file, withTokens);
  if (withTokens) return ast;
  let tokens: Token[] | undefined;
  return Object.defineProperty(ast, "tokens", { get: () => (tokens ??= parseInAnyDialect(text, file, true).tokens) });
}

function parseInAnyDialect(text: string, file: string, tokens: boolean): Ast {
  const errors: unknown[] = [];
  for (const plugins of dialects(file)) {
    try {
      return babel().parse(text, { ...LENIENT, plugins, tokens }) as Ast;
    } catch (error) {
      errors.push(error);
    }
    if (!plugins.includes("typescript") || !isTypeError(errors.at(-1))) continue;
    try {
      const ast = babel().parse(text, { ...LENIENT, plugins, tokens, errorRecovery: true });
      const error = ast.errors?.find((each) => !isTypeError(each));
      if (error === undefined) return ast as Ast;
      errors.push(error);
    } catch (error) {
      errors.push(error);
    }
  }
  // Reports the error of the dialect that parsed furthest, which is most likely the file's own.
  const offsetOf = (error: unknown): number => (error as { pos?: number }).pos ?? 0;
  const furthest = errors.reduce((a, b) => (offsetOf(b) > offsetOf(a) ? b : a));
  throw new Refusal(`it does not parse: ${reasonOf(furthest)}`);
}

export const startOf = (node: Node): number => node.start as number;
export const endOf = (node: Node): number => node.end as number;

const isNode = (value: unknown): value is Node => typeof (value as Node | null | undefined)?.type === "string";

/** A node with a link to its parent. */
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

/** The string that a plain literal evaluates to. Undefined for anything else, including a template with `${…}`. */
export function stringValue(node: Node | undefined): string | undefined {
  if (node?.type === "StringLiteral") return node.value;
  if (node?.type !== "TemplateLiteral" || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked ?? undefined;
}
