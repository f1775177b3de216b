// Test names from values and from source. Filters and reports go by them, so they must not depend on the runner.
import { Refusal } from "../base/refusal";
import { isMatcher } from "../failure/matcher";
import { endOf, startOf, unwrap } from "../inline/parse";
import { callAtColumn, callsOnLine } from "../inline/position";
import { currentSource } from "../inline/source-cache";
import { buildTree } from "../value/build";
import { preview } from "../value/preview";
import { hasMethod } from "./has-method";
import type { DeclarationSite } from "./place";
import type { AnyFunction } from "./test-function";

const VALUE_ROOM = 40;
const SOURCE_ROOM = 80;

export const isSnapshot = (value: unknown): boolean =>
  typeof value === "object" && hasMethod(value, "assert") && Object.keys(value as object).length === 1;

export function nameOfValue(value: unknown): string {
  return isMatcher(value) ? value.describe(false) : preview(buildTree(value, { sortKeys: false }), VALUE_ROOM);
}

/** The source text of the body of the function that is the first argument of the call at a place. */
function writtenAt({ site: { position } }: DeclarationSite, callee: string): string | undefined {
  if (position === undefined) return undefined;
  try {
    const source = currentSource(position.file);
    const calls = callsOnLine(source, source.calls, position.line);
    const named = calls.filter(({ name }) => name === callee);
    const call =
      callAtColumn(source, calls, position.line, position.column) ?? (named.length === 1 ? named[0] : undefined);
    const argument = call?.name === callee ? call.node.arguments[0] : undefined;
    const node = argument && unwrap(argument);
    if (node?.type !== "ArrowFunctionExpression" && node?.type !== "FunctionExpression") return undefined;
    return source.text.slice(startOf(node.body), endOf(node.body));
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/**
 * A short description of `work`, the first argument of `callee` at `place`: its name, or else its body. The body is
 * read from the source file if possible, since compilers and coverage tools rewrite the function's own text.
 */
export function describeFunction(work: AnyFunction, place: DeclarationSite, callee: string): string {
  const text = work.name || (writtenAt(place, callee) ?? String(work).replace(/^[^{]*?=>/, ""));
  const line = text
    .trim()
    .replace(/\s*\n\s*(?=\??\.\w)/g, "")
    .replace(/\s*\n\s*/g, " ");
  const characters = [...line];
  return characters.length > SOURCE_ROOM ? `${characters.slice(0, SOURCE_ROOM - 1).join("")}…` : line;
}
