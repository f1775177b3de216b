// Reads a runner's `.snap` file, in any dialect. Such a file is a script, which is parsed here and never run.

import type { Node } from "@babel/types";
import { type Hunk, hunksIn, sideOf, withMarkers } from "../base/merge-conflict";
import { Refusal, reasonOf } from "../base/refusal";
import { babel } from "../host/libraries";
import { endOf, startOf, stringValue } from "../inline/parse";
import { unpadded } from "../inline/runner-literal";
import { OBJECTS } from "./dialect";

export interface SnapEntry {
  key: string;
  /** The string that the entry evaluates to, with any line feeds that the runner puts at its ends. */
  stored: string;
  /** The offsets of the whole statement, and of its string. */
  start: number;
  end: number;
  literal: { start: number; end: number };
}

export interface SnapFile {
  /**
   * The text that the offsets refer to. A merge conflict that spans more than one entry is resolved to our side here.
   */
  text: string;
  entries: SnapEntry[];
  /**
   * The rest of such a conflict: the entries that only their side has, and disputed ones with both texts between
   * markers.
   */
  merged?: Map<string, string>;
}

function entryOf(statement: Node): SnapEntry | undefined {
  const assignment = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  if (assignment?.type !== "AssignmentExpression" || assignment.operator !== "=") return undefined;
  const { left, right } = assignment;
  if (left.type !== "MemberExpression" || left.object.type !== "Identifier") return undefined;
  const [key, stored] = [stringValue(left.property), stringValue(right)];
  if (!(OBJECTS as readonly string[]).includes(left.object.name) || key === undefined || stored === undefined) {
    return undefined;
  }
  const literal = { start: startOf(right), end: endOf(right) };
  return { key, stored, start: startOf(statement), end: endOf(statement), literal };
}

/** The entries as the runner would see them, with no regard to conflict markers. */
export function entriesIn(text: string): SnapEntry[] {
  let statements: Node[];
  try {
    statements = babel().parse(text, { sourceType: "module", attachComment: false }).program.body;
  } catch (error) {
    throw new Refusal(`it does not parse: ${reasonOf(error)}`);
  }
  return statements.flatMap((statement) => {
    const entry = entryOf(statement);
    if (entry !== undefined) return entry;
    if (text.slice(startOf(statement), endOf(statement)) === "export const snapshot = {};") return [];
    throw new Refusal(`line ${statement.loc?.start.line} is not a snapshot: mend the file by hand`);
  });
}

/** If two entries have the same key, the later one wins. */
const stringsOf = (entries: readonly SnapEntry[]): Map<string, string> =>
  new Map(entries.map(({ key, stored }) => [key, stored]));

const countBackticks = (text: string): number => text.replace(/\\[\s\S]/g, "").split("`").length - 1;

/** The conflicts that span entries. One inside an entry's text is part of that text, and may be the real value. */
function hunksAcrossEntries(text: string): Hunk[] {
  let [backticks, counted] = [0, 0];
  return hunksIn(text).filter(({ start, end, ours }) => {
    backticks += countBackticks(text.slice(counted, start));
    const isWithin = backticks % 2 === 1 && countBackticks(text.slice(start, end)) === 0;
    backticks += countBackticks(ours);
    counted = end;
    return !isWithin;
  });
}

/** Whether a merge conflict has broken the file itself, and not only the text of an entry. */
export const isTangled = (text: string): boolean => hunksAcrossEntries(text).length > 0;

export function parseSnapFile(whole: string): SnapFile {
  const hunks = hunksAcrossEntries(whole);
  const [first] = hunks;
  if (first === undefined) return { text: whole, entries: entriesIn(whole) };
  try {
    const text = sideOf(whole, "ours", hunks);
    const entries = entriesIn(text);
    const [ours, merged] = [stringsOf(entries), stringsOf(entriesIn(sideOf(whole, "theirs", hunks)))];
    for (const [key, theirs] of merged) {
      const own = ours.get(key);
      if (own === theirs) merged.delete(key);
      else if (own !== undefined) {
        const both = withMarkers(unpadded(sideOf(own, "ours")), unpadded(sideOf(theirs, "theirs")), first);
        merged.set(key, `\n${both}\n`);
      }
    }
    return { text, entries, merged };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal("it has a merge conflict with a side that is no snapshot file: resolve the conflict by hand");
  }
}

/** The string of each entry. After a merge conflict, these are the entries of both sides. */
export const storedIn = ({ entries, merged = new Map() }: SnapFile): Map<string, string> =>
  new Map([...stringsOf(entries), ...merged]);

export const readEntries = (text: string): Map<string, string> => storedIn(parseSnapFile(text));
