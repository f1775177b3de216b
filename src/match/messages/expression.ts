// Reads a failed assertion's expression from the source. A passing assertion never gets here.
import type { Node } from "@babel/types";
import type { CallSite } from "../../host/stack/call-site";
import type { Call } from "../../inline/calls";
import { endOf, startOf } from "../../inline/parse";
import { callAtColumn, callsNear, callsOnLine } from "../../inline/position";
import { currentSource } from "../../inline/source-cache";
import type { SourceFile } from "../../inline/source-file";
import { isUnmapped } from "../../inline/transpiled";

const LONGEST = 160;

/** Methods that return the same subject. Earlier calls of these in a chain have passed, so they are left out. */
const PASSED = /^(satisfies|violates|matchesSnapshot|matchesInlineSnapshot)$/;

function oneLine(text: string): string {
  const line = text
    .replace(/([([])\s*\n\s*/g, "$1")
    .replace(/,?\s*\n\s*(?=[)\]])|\s*\n\s*(?=\??\.[^.])/g, "")
    .replace(/,?\s*\n\s*(?=\})|\s*\n\s*/g, " ");
  return line.length > LONGEST ? `${line.slice(0, LONGEST - 1)}…` : line;
}

function withoutComments({ text, ast }: SourceFile, start: number, end: number): string {
  let [result, from] = ["", start];
  for (const comment of ast.comments ?? []) {
    if ((comment.start as number) < start || (comment.end as number) > end) continue;
    result += text.slice(from, comment.start);
    from = comment.end as number;
  }
  return result + text.slice(from, end);
}

function chainText(source: SourceFile, node: Node, isLast: boolean): string {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression" || node.callee.computed) {
    return withoutComments(source, startOf(node), endOf(node));
  }
  const { object, property } = node.callee;
  const hasPassed = !isLast && property.type === "Identifier" && PASSED.test(property.name);
  const link = withoutComments(source, startOf(property), endOf(node));
  return chainText(source, object, false) + (hasPassed ? "" : `.${link}`);
}

/** The source of the call of `name` at a site. Undefined if the file cannot be read or the call is in doubt. */
export function expressionAt(site: CallSite, name: string): string | undefined {
  const { position } = site;
  if (position === undefined) return undefined;
  try {
    const source = currentSource(position.file);
    if (site.script === source.file && isUnmapped(site, position, source)) return undefined;
    const named = callsNear(source, source.calls, position.line).filter((call) => call.name === name);
    const onLine = callsOnLine(source, named, position.line);
    const call: Call | undefined =
      onLine.length === 1 ? onLine[0] : callAtColumn(source, onLine, position.line, position.column);
    return call && oneLine(chainText(source, call.node, true));
  } catch {
    return undefined;
  }
}
