// A patch's call in the source as it is now, for showing it. Accepting has stricter rules of its own.

import { groupBy } from "../../base/group-by";
import { memoizedWeakly } from "../../base/memoized";
import type { Call } from "../../inline/calls";
import { startOf } from "../../inline/parse";
import { functionOf, writtenName } from "../../inline/snapshot-functions";
import type { SourceFile } from "../../inline/source-file";
import { titledTestsAround } from "../../inline/tests-around";
import { callToName } from "../../pending/calls";
import { callOfPatch } from "../../pending/inline-patches";
import type { FilePatch, Patch } from "../../pending/patch";

/** One file can have thousands of patches, so its calls are sorted once. */
interface CallIndex {
  /** This library's calls that take a name. Those that compute it are under `undefined`. */
  byName: Map<string | undefined, Call[]>;
  /** The runners' own snapshot matchers, also by the titles around them. */
  matchers: Call[];
  byTest: Map<string, Call[]>;
}

/** Vitest joins titles with `>`, and Jest with a blank. */
const testKey = (titles: readonly string[]): string => titles.join(" ").replaceAll(" > ", " ");

const indexOf = memoizedWeakly((source: SourceFile): CallIndex => {
  const named = source.calls.filter((call) => functionOf(call)?.name !== undefined);
  const matchers = source.calls.filter(({ name = "" }) => /^to\w+Snapshot$/.test(name));
  const byTest = groupBy(matchers, (call) => testKey(titledTestsAround(call).map(({ title }) => title)));
  return { byName: groupBy(named, writtenName), matchers, byTest };
});

function nearest(source: SourceFile, calls: readonly Call[], { line, column }: Patch): Call | undefined {
  const distance = ({ nameStart }: Call): number => {
    const own = source.lineAt(nameStart);
    return Math.abs(own - line) * 1e6 + Math.abs(nameStart - source.lineStart(own) + 1 - column);
  };
  let [best, least]: [Call | undefined, number] = [undefined, Infinity];
  for (const call of calls) if (distance(call) < least) [best, least] = [call, distance(call)];
  return best;
}

/** A file snapshot has no anchor, since accepting it needs none. Its name or its place tells its call. */
function callOfFile(source: SourceFile, patch: FilePatch): Call | undefined {
  const { byName } = indexOf(source);
  const [named = [], computed = []] = [byName.get(patch.name), byName.get(undefined)];
  const inPlace = computed.filter((call) => source.lineAt(call.nameStart) === patch.line);
  return nearest(source, [...named, ...inPlace], patch) ?? nearest(source, computed, patch);
}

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

/** A runner numbers the snapshots of a test, which finds the call even after the lines have moved. */
function callOfRunner(source: SourceFile, patch: FilePatch): Call | undefined {
  const { byTest, matchers } = indexOf(source);
  const inTest = byTest.get(testKey([patch.test ?? ""]));
  const fits = ({ name = "" }: Call): boolean => !name.includes("Inline") && name.includes("File") !== patch.managed;
  const number = patch.name.startsWith(`${patch.test} `) ? Number(patch.name.slice(patch.test?.length)) : 0;
  // A hint starts a count of its own.
  const hasHint = (call: Call): boolean =>
    fits(call) && call.node.arguments.some(({ type }) => type !== "ObjectExpression");
  const counted = inTest?.[number - 1];
  if (counted && fits(counted) && inTest.every((call) => runsOnce(call) && !hasHint(call))) return counted;
  const inPlace = (call: Call | undefined): boolean =>
    call !== undefined && source.lineAt(call.nameStart) === patch.line;
  const own = nearest(source, inTest?.filter(fits) ?? [], patch);
  if (inPlace(own)) return own;
  // The call can be in a helper, or in a test whose title is computed.
  const any = nearest(source, matchers.filter(fits), patch);
  return own === undefined || (inPlace(any) && titledTestsAround(any as Call).length === 0) ? any : own;
}

export function currentCall(source: SourceFile, patch: Patch): Call | undefined {
  if (patch.kind === "inline") return callOfPatch(source, patch);
  if (patch.naming) return callToName(source, patch);
  return patch.runner === undefined ? callOfFile(source, patch) : callOfRunner(source, patch);
}
