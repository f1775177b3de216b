// What a change does to its text, as a set of edits that says neither where nor how often each is made.

import { hash } from "../base/hash";
import { type Change, countLines, type LineDiff } from "../failure/line-diff";
import { pairLines } from "../failure/pair-lines";
import { plural } from "../failure/visible";
import { type Replacement, replacementsBetween } from "./replacements";
import { indentOf, isBare, keyBefore, linesUp, parentLine, textAround } from "./surroundings";

export interface Edit {
  /** Equal for equal edits. */
  id: string;
  kind: "words" | "lines" | "whole";
  from: string;
  to: string;
  /** The key before a bare value. */
  key?: string;
  /** What a screen says in place of `from` and `to`. It is safe to print. */
  summary?: string;
}

export interface ChangedLine {
  removed: string[];
  added: string[];
  /** Equal for lines that make the same edits in the same kind of place. */
  shape: string;
  /** The line that it is nested in. */
  parent: string;
}

export interface EditSet {
  /** By their ids, in the order of the text. */
  edits: Map<string, Edit>;
  /** The same, with the edits of neighbouring words joined, which reads better. */
  phrases: Map<string, Edit>;
  lines: ChangedLine[];
}

export function shortKey(parts: unknown): string {
  const key = JSON.stringify(parts);
  return key.length < 200 ? key : hash(key, 64);
}

/** An edit that stands for a whole change. It is equal only to one with the same `identity`. */
export const wholeEdit = (identity: unknown, summary: string): Edit => ({
  id: shortKey(["whole", identity]),
  kind: "whole",
  from: "",
  to: "",
  summary,
});

const makeEdit = (kind: Edit["kind"], from: string, to: string, key?: string, place?: string): Edit => ({
  id: shortKey([kind, from, to, key, place]),
  kind,
  from,
  to,
  key,
});

/** A patch with more different edits is a rewrite, and finding them all would take long. */
const MOST_EDITS = 50;

/** Where a changed line now equals its neighbour, the line diff may see a move. Line by line it is an edit in place. */
function changesOf({ oldLines, newLines, changes }: LineDiff): Change[] {
  if (oldLines.length !== newLines.length || changes.every((each) => each.oldEnd === each.newEnd)) return changes;
  const inPlace = oldLines.flatMap((line, index) =>
    line === newLines[index] ? [] : { oldStart: index, oldEnd: index + 1, newStart: index, newEnd: index + 1 },
  );
  return inPlace.length <= changes.reduce((sum, each) => sum + each.oldEnd - each.oldStart, 0) ? inPlace : changes;
}

function wordEdit({ from, to, at }: Replacement, lines: readonly string[], index: number): Edit {
  const line = lines[index] as string;
  if ((from + to).trim() === "") {
    return makeEdit(
      "words",
      from,
      to,
      undefined,
      at === 0 ? "start" : at + from.length === line.length ? "end" : line[at - 1],
    );
  }
  if (!isBare(`${from} ${to}`)) return makeEdit("words", from, to);
  const key = keyBefore(line, at);
  return makeEdit("words", from, to, key, key ? undefined : `${parentLine(lines, index)}\n${textAround(line, at)}`);
}

function joinNeighbours(replacements: Replacement[], line: string): Replacement[] {
  const joined: Replacement[] = [];
  for (const next of replacements) {
    const last = joined.at(-1);
    if (last && line.slice(last.at + last.from.length, next.at) === " " && last.from !== next.from) {
      joined[joined.length - 1] = { from: `${last.from} ${next.from}`, to: `${last.to} ${next.to}`, at: last.at };
    } else joined.push(next);
  }
  return joined;
}

class EditFinder implements EditSet {
  readonly edits = new Map<string, Edit>();
  readonly phrases = new Map<string, Edit>();
  readonly lines: ChangedLine[] = [];

  constructor(private readonly diff: LineDiff) {}

  change({ oldStart, oldEnd, newStart, newEnd }: Change): void {
    const { oldLines, newLines } = this.diff;
    let [oldNext, newNext] = [oldStart, newStart];
    for (const [o, n] of pairLines(oldLines.slice(oldStart, oldEnd), newLines.slice(newStart, newEnd))) {
      if (this.edits.size > MOST_EDITS) return;
      this.wholeLines(oldLines, oldNext, oldStart + o);
      this.wholeLines(newLines, newNext, newStart + n);
      this.pair(oldStart + o, newStart + n);
      [oldNext, newNext] = [oldStart + o + 1, newStart + n + 1];
    }
    this.wholeLines(oldLines, oldNext, oldEnd);
    this.wholeLines(newLines, newNext, newEnd);
  }

  private pair(oldIndex: number, newIndex: number): void {
    const { oldLines, newLines } = this.diff;
    const [before, after] = [oldLines[oldIndex] as string, newLines[newIndex] as string];
    if (before === after) return;
    const replacements = replacementsBetween(before, after);
    const add = (all: Map<string, Edit>, each: Replacement): void => {
      const edit = wordEdit(each, oldLines, oldIndex);
      all.set(edit.id, edit);
    };
    for (const each of replacements) if (this.edits.size <= MOST_EDITS) add(this.edits, each);
    if (this.edits.size > MOST_EDITS) return;
    for (const each of joinNeighbours(replacements, before)) add(this.phrases, each);
    const depth = indentOf(before) === indentOf(after) ? indentOf(before).length : 0;
    this.lines.push({ removed: [before.slice(depth)], added: [after.slice(depth)], shape: before, parent: "" });
  }

  private wholeLines(side: readonly string[], start: number, end: number): void {
    if (start === end) return;
    const depth = linesUp(side, start, end) ? indentOf(side[start] as string).length : 0;
    const lines = side.slice(start, end).map((line) => line.slice(depth));
    const text = `${lines.join("\n")}\n`;
    const isRemoved = side === this.diff.oldLines;
    const place = isBare(text) ? parentLine(side, start) : text === "\n" && end === side.length ? "end" : undefined;
    const edit = makeEdit("lines", isRemoved ? text : "", isRemoved ? "" : text, undefined, place);
    for (const all of [this.edits, this.phrases]) all.set(edit.id, edit);
    this.lines.push({ removed: isRemoved ? lines : [], added: isRemoved ? [] : lines, shape: edit.id, parent: "" });
  }
}

/** Whether text that one edit removes is added by another, which a set of edits cannot tell from any other order. */
function changesOrder(edits: readonly Edit[]): boolean {
  const parts = (side: "from" | "to"): string[] =>
    edits.flatMap((edit) =>
      edit[side].split("\n").flatMap((text) => {
        const words = text.replace(/^[\s,]+|[\s,]+$/g, "");
        // A bracket that closes one block and another is no move, and neither is a number under two keys.
        return /[\p{L}\p{N}]/u.test(words) ? `${edit.key}\n${words}` : [];
      }),
    );
  const removed = new Set(parts("from"));
  return parts("to").some((part) => removed.has(part));
}

/** Nothing for a change that only its lines describe: one of order, or a rewrite. */
function editsOf(diff: LineDiff): EditSet | undefined {
  const finder = new EditFinder(diff);
  for (const change of changesOf(diff)) {
    finder.change(change);
    if (finder.edits.size > MOST_EDITS) return undefined;
  }
  const { edits, phrases, lines } = finder;
  return edits.size === 0 || changesOrder([...edits.values()]) ? undefined : { edits, phrases, lines };
}

/** The lines that a diff removes and adds. Where a line moves, those that it moves past count too. */
function linesOf({ oldLines, newLines, changes }: LineDiff): string[][][] {
  const [first, last] = [changes[0], changes.at(-1)];
  const removed = new Set(changes.flatMap(({ oldStart, oldEnd }) => oldLines.slice(oldStart, oldEnd)));
  const moves = changes.some(({ newStart, newEnd }) => newLines.slice(newStart, newEnd).some((it) => removed.has(it)));
  const spans = first && last && moves ? [{ ...first, oldEnd: last.oldEnd, newEnd: last.newEnd }] : changes;
  return spans.map((span) => [oldLines.slice(span.oldStart, span.oldEnd), newLines.slice(span.newStart, span.newEnd)]);
}

export function editSetOf(diff: LineDiff): EditSet {
  const found = editsOf(diff);
  if (found) return found;
  const edit = wholeEdit(linesOf(diff), `${plural(Math.max(...countLines(diff)), "line")} rewritten`);
  const edits = new Map([[edit.id, edit]]);
  return { edits, phrases: edits, lines: [] };
}
