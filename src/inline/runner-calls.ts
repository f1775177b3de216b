// The calls of Jest's and Vitest's own inline matchers, such as `expect(value).toMatchInlineSnapshot()`.
import { memoized, memoizedWeakly } from "../base/memoized";
import type { Call } from "./calls";
import type { InlineCall } from "./inline-calls";
import { endOf, startOf, stringValue, unwrap } from "./parse";
import { INLINE_FUNCTIONS, type SourceFile } from "./source-file";

/** The literal is the first string among the arguments: properties come before it, and Vitest's hint after it. */
function toRunnerCall(call: Call, index: number): InlineCall {
  const all = call.node.arguments;
  const literal = all.map(unwrap).find((each) => stringValue(each) !== undefined);
  const last = all.at(-1);
  const end = literal ? endOf(literal) : last ? endOf(last) : endOf(call.node) - 1;
  const slot = { start: literal ? startOf(literal) : end, end };
  return { ...call, index, literal, text: stringValue(literal), slot, others: all.length - (literal ? 1 : 0) };
}

const callsByMatcher = memoizedWeakly((source: SourceFile) =>
  memoized((matcher: string | undefined): InlineCall[] => {
    const fits = ({ name = "" }: Call): boolean =>
      matcher === undefined ? /^to\w+InlineSnapshot$/.test(name) : name === matcher && !INLINE_FUNCTIONS.has(name);
    return source.calls.filter(fits).map(toRunnerCall);
  }),
);

/**
 * The calls of the named matcher, which can be a custom one. Without a name, the calls of all `to…InlineSnapshot`
 * matchers. A call's `text` is its string as written, including the indentation.
 */
export function runnerCalls(source: SourceFile, matcher?: string): readonly InlineCall[] {
  return callsByMatcher(source)(matcher);
}

/**
 * The matcher call at a stack position. Runners point at its name, or a little before it: at the dot or `.resolves`.
 */
export function matcherAt(
  source: SourceFile,
  { line, column }: { line: number; column: number },
): InlineCall | undefined {
  const offset = source.lineStart(line) + column - 1;
  const call = source.calls.find(({ nameStart, name = "" }) => nameStart + name.length > offset);
  if (call?.name === undefined || !/Member/.test(unwrap(call.node.callee).type)) return undefined;
  if (!/^[\s\w.?!)]*$/.test(source.text.slice(offset, call.nameStart))) return undefined;
  return runnerCalls(source, call.name).find(({ node }) => node === call.node);
}
