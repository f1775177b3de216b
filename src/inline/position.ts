// Finds the calls that a stack position can refer to.
import { memoizedWeakly } from "../base/memoized";
import { type Call, headEnd } from "./calls";
import { startOf } from "./parse";
import type { SourceFile } from "./source-file";

/** The calls are indexed once, since one file can fail thousands of times. */
const byLine = memoizedWeakly((calls: readonly Call[], source: SourceFile): Map<number, Call[]> => {
  const index = new Map<number, Call[]>();
  for (const call of calls) {
    const lines = new Set([source.lineAt(startOf(call.node)), source.lineAt(call.nameStart)]);
    for (let each = source.lineAt(headEnd(call)); each > source.lineAt(call.nameStart); each--) lines.add(each);
    for (const each of lines) index.get(each)?.push(call) ?? index.set(each, [call]);
  }
  return index;
});

/** The calls that a frame on a line can point at. */
export function callsNear<C extends Call>(source: SourceFile, calls: readonly C[], line: number): C[] {
  return (byLine(calls, source).get(line) ?? []) as C[];
}

/** The calls, among the given ones, that have their name or opening parenthesis on a line. */
export function callsOnLine<C extends Call>(source: SourceFile, calls: readonly C[], line: number): C[] {
  const [start, end] = [source.lineStart(line), source.lineStart(line + 1)];
  const startsHere = (call: C): boolean => startOf(call.node) >= start && startOf(call.node) < end;
  const named = calls.filter((call) => call.nameStart < end && Math.max(call.nameStart, headEnd(call) - 1) >= start);
  const onLine = named.filter(
    (call) => call.nameStart >= start || source.text.slice(start, headEnd(call)).includes("("),
  );
  return onLine.length > 0 ? onLine : calls.filter(startsHere);
}

/** The call that a column points at. Runners point at the callee, at the method's name or at the parenthesis. */
export function callAtColumn<C extends Call>(
  source: SourceFile,
  calls: readonly C[],
  line: number,
  column: number,
): C | undefined {
  const lineStart = source.lineStart(line);
  // Some runners count a byte-order mark as a column.
  const offsets = line === 1 && source.content.bom ? [column - 1, column - 2] : [lineStart + column - 1];
  for (const offset of offsets) {
    const inHead = calls.find((call) => offset >= call.nameStart && offset < headEnd(call));
    if (inHead) return inHead;
    const starting = calls.filter((call) => startOf(call.node) === offset);
    if (starting.length === 1) return starting[0];
  }
  return undefined;
}

/** The call whose name is nearest to a position: by line, and within a line by column. */
export function nearestCall(
  source: SourceFile,
  calls: readonly Call[],
  { line, column }: { line: number; column: number },
): Call | undefined {
  const distance = (call: Call): number => {
    const own = positionOfCall(source, call);
    return Math.abs(own.line - line) * 1e6 + Math.abs(own.column - column);
  };
  let [best, least]: [Call | undefined, number] = [undefined, Infinity];
  for (const call of calls) if (distance(call) < least) [best, least] = [call, distance(call)];
  return best;
}

/** The line and column of a call's name, counted from 1. */
export function positionOfCall(source: SourceFile, { nameStart }: Call): { line: number; column: number } {
  const line = source.lineAt(nameStart);
  return { line, column: nameStart - source.lineStart(line) + 1 };
}
