import type { Node } from "@babel/types";
import { memoizedWeakly } from "../base/memoized";
import type { Call } from "./calls";
import { literalToText } from "./literal";
import { endOf, startOf, stringValue } from "./parse";
import { INLINE_FUNCTIONS, type SourceFile } from "./source-file";

/** A call of an inline snapshot function, whose last argument is the expected text once one is written. */
export interface InlineCall extends Call {
  /** The call's index among the file's inline calls. */
  index: number;
  /** The plain literal that is its last argument. */
  literal: Node | undefined;
  /** What that literal stands for. */
  text: string | undefined;
  /** The range that a new literal replaces: the old literal, or an empty range after the last argument. */
  slot: { start: number; end: number };
  /** The number of arguments besides the literal. */
  others: number;
}

function withoutParentheses(node: Node | undefined): Node | undefined {
  return node?.type === "ParenthesizedExpression" ? withoutParentheses(node.expression) : node;
}

export const inlineCalls = memoizedWeakly((source: SourceFile): readonly InlineCall[] =>
  source.calls.filter((call) => INLINE_FUNCTIONS.has(call.name ?? "")).map(toInlineCall),
);

function toInlineCall({ node, path, name, nameStart }: Call, index: number): InlineCall {
  const { arguments: all } = node;
  const last = all.at(-1);
  const candidate =
    all.length > (INLINE_FUNCTIONS.get(name as string) as number) ? withoutParentheses(last) : undefined;
  const value = stringValue(candidate);
  const literal = value === undefined ? undefined : candidate;
  const end = literal ? endOf(literal) : last ? endOf(last) : endOf(node) - 1;
  const slot = { start: literal ? startOf(literal) : end, end };
  const text = value === undefined ? undefined : literalToText(value);
  return { node, path, name, nameStart, index, literal, text, slot, others: all.length - (literal ? 1 : 0) };
}

/** Whether a literal can be added to the call or replaced in it, as far as the source shows. */
export function takesLiteral({ node, name, literal, others }: InlineCall): boolean {
  if (node.arguments.some((argument) => argument.type === "SpreadElement")) return false;
  const required = INLINE_FUNCTIONS.get(name as string) as number;
  if (others < required || others > required + (name === "inlineSnapshot" ? 0 : 1)) return false;
  return (
    literal !== undefined || others === required || !/^(Template|Tagged|Binary)/.test(node.arguments.at(-1)?.type ?? "")
  );
}

/** Whether the call's last argument can be an expression that gives the expected text. */
export function mayEndInVariable({ node, name, others }: InlineCall): boolean {
  const last = node.arguments.at(-1);
  if (last?.type === "SpreadElement") return true;
  return others > (INLINE_FUNCTIONS.get(name as string) as number) && last?.type !== "ObjectExpression";
}
