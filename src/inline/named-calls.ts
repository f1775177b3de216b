// Finds the calls whose snapshot is a file. The name or path is treated as the call's literal, so that its anchor stays
// the same when `tb accept` writes a name.

import { memoizedWeakly } from "../base/memoized";
import { Refusal } from "../base/refusal";
import { fitsPattern } from "../base/wildcards";
import { isFunction } from "./bindings";
import type { Call } from "./calls";
import type { InlineCall } from "./inline-calls";
import { endOf, startOf, stringValue, unwrap } from "./parse";
import { type LiteralEdit, type LiteralForm, literalEdit } from "./rewrite";
import { snapshotFunctionOf } from "./snapshot-functions";
import type { SourceFile } from "./source-file";
import { printString, styleOf } from "./style";
import { sourceTextOf } from "./syntax";
import { PLACEHOLDERS, testsAround } from "./tests-around";
import { TitleCases } from "./title-cases";

const LONGEST_NAME = 40;

const nameIndex = (call: Call): number => snapshotFunctionOf(call)?.name ?? -1;

function toNamedCall(call: Call, index: number): InlineCall {
  const all = call.node.arguments;
  const [own, next] = all.slice(nameIndex(call));
  const text = stringValue(own);
  const last = all.at(-1);
  const start = own ? startOf(own) : last ? endOf(last) : endOf(call.node) - 1;
  // The range includes the comma after the name, so that the call hashes the same with and without a name.
  const end = own === undefined || text === undefined ? start : next ? startOf(next) : endOf(own);
  const literal = text === undefined ? undefined : own;
  return { ...call, index, literal, text, slot: { start, end }, others: all.length - (literal ? 1 : 0) };
}

export const namedCalls = memoizedWeakly((source: SourceFile): readonly InlineCall[] =>
  source.calls.filter((call) => nameIndex(call) >= 0).map(toNamedCall),
);

/** Whether a call may have no name, judging by its source. A variable there could hold a name or the options. */
export function mayLackName(call: InlineCall): boolean {
  const [at, all] = [nameIndex(call), call.node.arguments];
  const isAssertion = snapshotFunctionOf(call)?.kind === "named" && snapshotFunctionOf(call)?.options !== undefined;
  if (!isAssertion || all.some(({ type }) => type === "SpreadElement")) return false;
  const own = all[at] && unwrap(all[at]);
  return all.length === at || (all.length === at + 1 && !/^(String|Template|Binary)/.test(own?.type ?? ""));
}

/** Whether any call in a file could assert a snapshot of this name. */
export function mayAssert(source: SourceFile, name: string): boolean {
  const mayCompute = (call: InlineCall): boolean => {
    const [own] = call.node.arguments.slice(nameIndex(call));
    if (own?.type === "TemplateLiteral")
      return fitsPattern(
        own.quasis.map(({ value }) => value.cooked ?? ""),
        name,
      );
    if (own === undefined) return call.node.arguments.some(({ type }) => type === "SpreadElement");
    return call.literal === undefined && own.type !== "ObjectExpression";
  };
  // Any call that gets the name as a string may be an imported alias, unless it is a test with that title.
  const isGivenName = ({ node }: Call): boolean =>
    node.arguments.some((each) => stringValue(each) === name) && !isFunction(node.arguments.at(-1) ?? node);
  const calls = namedCalls(source);
  return calls.some((call) => call.text === name || mayCompute(call)) || source.calls.some(isGivenName);
}

/** The title of the nearest test or suite around a call, without the parts that are filled in when it runs. */
function titleAround(call: Call): string {
  const nearest = testsAround(call).findLast(({ title }) => title !== "");
  return nearest?.title.replace(PLACEHOLDERS, " ") ?? "";
}

function shortName(title: string): string {
  const words = title
    .toLowerCase()
    .replace(/^should /, "")
    .replace(/['’]/g, "")
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const [first = "snapshot", ...rest] = words ?? [];
  let name = [...first].slice(0, LONGEST_NAME).join("");
  for (const word of rest) {
    if (name.length + word.length >= LONGEST_NAME) break;
    name += `-${word}`;
  }
  return name;
}

/**
 * Proposes a name for each call that may lack one, from its test's title. It avoids the file's other names, and those
 * for which `isTaken` is true.
 */
export function proposeNames(source: SourceFile, isTaken: (name: string) => boolean): Map<InlineCall, string> {
  const calls = namedCalls(source);
  const stemOf = (call: InlineCall): string | undefined => /^`(.*?)-\$\{/.exec(nameArgument(source, call) ?? "")?.[1];
  const used = new Set(calls.map((call) => call.text ?? stemOf(call)));
  const counts = new Map<string, number>();
  const names = new Map<InlineCall, string>();
  for (const call of calls.filter(mayLackName)) {
    const stem = shortName(titleAround(call));
    let count = counts.get(stem) ?? 1;
    const numbered = (): string => (count === 1 ? stem : `${stem}-${count}`);
    while (used.has(numbered()) || isTaken(numbered())) count++;
    counts.set(stem, count);
    used.add(numbered());
    names.set(call, numbered());
  }
  return names;
}

const NAME_FORM: LiteralForm = {
  calls: namedCalls,
  textOf: ({ text }) => text ?? null,
  holds: (call, name) => call.text === name,
};

/** The edit that gives a name to a call that has none. */
export function nameEdit(source: SourceFile, call: InlineCall, name: string): LiteralEdit {
  const literal = printString(name, styleOf(source));
  const edit = literalEdit(NAME_FORM, call, name, literal);
  return call.others > nameIndex(call) ? { ...edit, code: `${literal}, ` } : edit;
}

/** The source of the argument that stands where a call's name goes. */
export function nameArgument(source: SourceFile, call: InlineCall): string | undefined {
  const argument = call.node.arguments[nameIndex(call)];
  return argument && sourceTextOf(source, argument);
}

/**
 * The edit that writes a template literal as a call's name. Throws a `Refusal` if the titles no longer give that
 * template.
 */
export function templateEdit(source: SourceFile, call: InlineCall, template: string): LiteralEdit {
  const stem = /^`([\p{L}\p{M}\p{N}-]*?)-?\$/u.exec(template)?.[1] ?? "";
  if (new TitleCases(source, call).template(stem) !== template) {
    throw new Refusal("the title of its test was changed since the run: reject the patch and run the tests again");
  }
  const holds = (written: InlineCall): boolean =>
    written.node.arguments[nameIndex(written)]?.type === "TemplateLiteral";
  const code = call.others > nameIndex(call) ? `${template}, ` : call.others > 0 ? `, ${template}` : template;
  // A template with an expression does not count as the literal, so `others` grows by one.
  return { form: { ...NAME_FORM, holds }, call: { ...call, others: call.others + 1 }, text: template, code };
}
