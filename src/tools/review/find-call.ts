// A change's call in the source as it is now: each literal that is accepted moves the lines below it.

import { isForeseen, reasonOf } from "../../base/refusal";
import type { Change } from "../../changes/change";
import type { Inbox } from "../../inbox/inbox";
import { inlineCalls } from "../../inline/inline-calls";
import { endOf, startOf } from "../../inline/parse";
import { runnerCalls } from "../../inline/runner-calls";
import { currentSource } from "../../inline/source-cache";
import type { SourceFile } from "../../inline/source-file";
import { titledTestsAround } from "../../inline/tests-around";

export interface SourceLine {
  number: number;
  text: string;
  inCall: boolean;
}

export interface FoundCall {
  line: number;
  /** The titles of the suites and the test around it, the outermost first. */
  titles: string[];
  /** The call and what leads up to it, at most from the start of its test. */
  lines: SourceLine[];
  /** Why there are no lines. */
  problem?: string;
}

const MOST_BEFORE = 100;

/** The lines of a range, with each multi-line literal folded into one line, since the diff shows its text. */
function foldedLines(source: SourceFile, first: number, last: number): Array<Omit<SourceLine, "inCall">> {
  const folds = [...inlineCalls(source), ...runnerCalls(source)]
    .map(({ slot }) => slot)
    .filter(({ start, end }) => source.lineAt(start) < source.lineAt(end))
    .sort((a, b) => a.start - b.start);
  const lines = [];
  let offset = source.lineStart(first);
  offset = source.lineStart(
    source.lineAt(folds.find(({ start, end }) => start < offset && offset < end)?.start ?? offset),
  );
  while (offset < source.lineStart(last + 1)) {
    const line = { number: source.lineAt(offset), text: "" };
    const lineEnd = (): number => source.lineStart(source.lineAt(offset) + 1);
    for (const { start, end } of folds) {
      if (start < offset) continue;
      if (start >= lineEnd()) break;
      line.text += `${source.text.slice(offset, start)}\`…\``;
      offset = end;
    }
    line.text = (line.text + source.text.slice(offset, lineEnd())).trimEnd();
    offset = lineEnd();
    lines.push(line);
  }
  return lines;
}

export function findCall(inbox: Inbox, change: Change): FoundCall {
  const lost = (problem?: string): FoundCall => ({ line: change.source.line, titles: [], lines: [], problem });
  // Git knows only the file that stores a snapshot, and the working tree says nothing about a range of commits.
  const isStoredFile = change.source.file === change.file && change.storage !== "literal";
  if (isStoredFile || inbox.readOnly || change.status === "deleted") return lost();
  let source: SourceFile;
  try {
    source = currentSource(change.source.file);
  } catch (error) {
    if (!isForeseen(error)) throw error;
    return lost(`its source cannot be shown: ${reasonOf(error)}`);
  }
  const call = inbox.findCall(change, source);
  if (call === undefined && change.storage === "literal") return lost("its call was changed or removed since the run");
  const line = call ? source.lineAt(call.nameStart) : change.source.line;
  const [start, end] = call ? [source.lineAt(startOf(call.node)), source.lineAt(endOf(call.node))] : [line, line];
  const tests = call ? titledTestsAround(call) : [];
  const first = Math.max(1, start - MOST_BEFORE, source.lineAt(tests.at(-1)?.start ?? 0));
  const lines = foldedLines(source, first, end).map((each) => ({ ...each, inCall: each.number >= start }));
  return { line, titles: tests.map(({ title }) => title), lines };
}
