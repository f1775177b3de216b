// A runner's tests and snapshot matchers in source, found by the titles that the runner reports.

import { groupBy } from "../base/group-by";
import { memoizedWeakly } from "../base/memoized";
import { fitsPattern } from "../base/wildcards";
import type { Call } from "./calls";
import { startOf } from "./parse";
import { nearestCall } from "./position";
import type { SourceFile } from "./source-file";
import { PLACEHOLDERS, testsAround, titledTestsAround } from "./tests-around";

/** Runners join nested titles with a blank or with `>`. */
const titleKey = (title: string): string => title.replace(/ [>›] /g, " ");

const titlesIn = memoizedWeakly((source: SourceFile): { written: Set<string>; patterns: string[][] } => {
  const titles = source.calls.map((call) =>
    testsAround(call).map(({ title, isComputed }) => (isComputed ? title.replaceAll(" ", "%s") : title)),
  );
  const written = new Set(titles.map((each) => titleKey(each.join(" "))));
  const patterns = [...written].map((title) => title.split(PLACEHOLDERS));
  // A title that is all placeholders is dropped, since it would match any test.
  return { written, patterns: patterns.filter((parts) => parts.length > 1 && parts.join("").trim() !== "") };
});

/** Whether the source spells out a test of this full title, with or without placeholders. */
export function showsTest(source: SourceFile, title: string): boolean {
  const { written, patterns } = titlesIn(source);
  return written.has(titleKey(title)) || patterns.some((parts) => fitsPattern(parts, titleKey(title)));
}

/** A file's snapshot matchers, grouped by test. Cached, since one file can have thousands of patches. */
const matchersIn = memoizedWeakly((source: SourceFile): { all: Call[]; byTest: Map<string, Call[]> } => {
  const all = source.calls.filter(({ name = "" }) => /^(to\w+S(nap|creen)shot|snapshot|fileSnapshot)$/.test(name));
  const testOf = (call: Call): string[] => titledTestsAround(call).map(({ title }) => title);
  return { all, byTest: groupBy(all, (call) => titleKey(testOf(call).join(" "))) };
});

/** Whether a call runs exactly once, in the order of the text, when the test around it does. */
function runsOnce(call: Call): boolean {
  const start = titledTestsAround(call).at(-1)?.start;
  let functions = 0;
  for (let each = call.path.parent; each && startOf(each.node) !== start; each = each.parent) {
    if (/^(For|While|DoWhile|If|Switch|Try|Conditional|Logical)/.test(each.node.type)) return false;
    if (/Function/.test(each.node.type)) functions++;
  }
  return functions === 1;
}

/**
 * The likeliest call of a runner's snapshot, among the matchers whose name fits. A runner numbers the snapshots of a
 * test in their keys, which finds the call even after the lines have moved.
 */
export function findMatcher(
  source: SourceFile,
  snapshot: { test?: string; name: string; line: number; column: number },
  fitsName: (matcher: string) => boolean,
): Call | undefined {
  const { test = "", name, line } = snapshot;
  const { all, byTest } = matchersIn(source);
  const inTest = byTest.get(titleKey(test)) ?? [];
  const fits = (call: Call): boolean => fitsName(call.name ?? "");
  // A snapshot with a hint is numbered separately, so counting calls would go wrong.
  const hasHint = (call: Call): boolean =>
    fits(call) && call.node.arguments.some(({ type }) => type !== "ObjectExpression");
  const counted = name.startsWith(`${test} `) ? inTest[Number(name.slice(test.length)) - 1] : undefined;
  if (counted && fits(counted) && inTest.every((call) => runsOnce(call) && !hasHint(call))) return counted;
  const isOnLine = (call: Call | undefined): call is Call =>
    call !== undefined && source.lineAt(call.nameStart) === line;
  const own = nearestCall(source, inTest.filter(fits), snapshot);
  if (isOnLine(own)) return own;
  // The call can be in a helper, or in a test whose title is computed.
  const any = nearestCall(source, all.filter(fits), snapshot);
  return own === undefined || (isOnLine(any) && titledTestsAround(any).length === 0) ? any : own;
}
