// The edits of a line diff: replaced words, added and removed lines, and indentation.

import type { LineChange, LineDiff } from "../failure/line-diff";
import { pairLines } from "../failure/pair-lines";
import type { ChangedLine, ChangeEdit, EditSet } from "./edit";
import { indentOf, isBare, keyBefore, linesUp, parentLine, textAround } from "./edit-context";
import { finalNewline, hasWord, INDENTATION, linesEdit, wordEdit } from "./edit-kinds";
import { changesBesideIndentation, trimIndent } from "./indentation";
import { parentInShape, placeInLine } from "./line-shapes";
import { replacementsBetween, type WordReplacement } from "./replacements";

/** A change with more different edits is a rewrite, and finding them all would take long. */
const MOST_EDITS = 50;

/**
 * A diff's changes, or line-by-line changes if those are no larger. If a changed line now equals its neighbour, the
 * diff may report a move for what is an edit in place.
 */
function changesOf({ oldLines, newLines, changes }: LineDiff): LineChange[] {
  if (oldLines.length !== newLines.length || changes.every((each) => each.oldEnd === each.newEnd)) return changes;
  const inPlace = oldLines.flatMap((line, index) =>
    line === newLines[index] ? [] : { oldStart: index, oldEnd: index + 1, newStart: index, newEnd: index + 1 },
  );
  return inPlace.length <= changes.reduce((sum, each) => sum + each.oldEnd - each.oldStart, 0) ? inPlace : changes;
}

/**
 * An edit of blanks includes its place in the line. An edit of a number or constant includes its key or surroundings.
 */
function editOf({ from, to, at }: WordReplacement, line: string, parent: () => string): ChangeEdit {
  if (from.trim() + to.trim() === "") {
    return wordEdit(from, to, undefined, at === 0 ? "start" : at + from.length === line.length ? "end" : line[at - 1]);
  }
  if (!isBare(`${from} ${to}`)) return wordEdit(from, to);
  const key = keyBefore(line, at);
  return wordEdit(from, to, key, key ? undefined : `${parent()}\n${textAround(line, at)}`);
}

function joinNeighbours(replacements: WordReplacement[], line: string): WordReplacement[] {
  const joined: WordReplacement[] = [];
  for (const next of replacements) {
    const last = joined.at(-1);
    if (last && line.slice(last.at + last.from.length, next.at) === " " && last.from !== next.from) {
      joined[joined.length - 1] = { from: `${last.from} ${next.from}`, to: `${last.to} ${next.to}`, at: last.at };
    } else joined.push(next);
  }
  return joined;
}

export class EditCollector implements EditSet {
  readonly edits = new Map<string, ChangeEdit>();
  readonly phrases = new Map<string, ChangeEdit>();
  readonly lines: ChangedLine[] = [];
  /** The distinct edits, for `isRewrite`. One prefix on many identifiers counts once. */
  private readonly counted = new Set<string>();
  /** The texts that edits remove and add, each with the key that it stands under. */
  private readonly texts = { removed: new Set<string>(), added: new Set<string>() };

  get isRewrite(): boolean {
    return this.counted.size > MOST_EDITS || this.edits.size > 20 * MOST_EDITS;
  }

  /** Whether one edit adds text that another removes. Such a move groups only with the very same move. */
  get movesText(): boolean {
    return [...this.texts.added].some((text) => this.texts.removed.has(text));
  }

  add(edit: ChangeEdit, line?: Omit<ChangedLine, "carriesOver">): void {
    this.count(edit);
    this.phrases.set(edit.id, edit);
    if (line) this.lines.push({ ...line, carriesOver: edit.carriesOver });
  }

  addDiff(diff: LineDiff): void {
    const { oldLines, newLines } = diff;
    const loose = changesBesideIndentation(diff);
    const end = {
      oldStart: oldLines.length,
      oldEnd: oldLines.length,
      newStart: newLines.length,
      newEnd: newLines.length,
    };
    let [oldNext, newNext] = [0, 0];
    const pair = (oldIndex: number, newIndex: number): void => {
      this.addLines("removed", oldLines, oldNext, oldIndex);
      this.addLines("added", newLines, newNext, newIndex);
      this.addPair(oldLines[oldIndex] as string, newLines[newIndex] as string, () => parentLine(oldLines, oldIndex));
      [oldNext, newNext] = [oldIndex + 1, newIndex + 1];
    };
    for (const { oldStart, oldEnd, newStart, newEnd } of [...(loose ?? changesOf(diff)), end]) {
      while (loose && oldNext < oldStart) pair(oldNext, newNext);
      [oldNext, newNext] = [oldStart, newStart];
      for (const [o, n] of pairLines(oldLines.slice(oldStart, oldEnd), newLines.slice(newStart, newEnd))) {
        if (this.isRewrite) return;
        pair(oldStart + o, newStart + n);
      }
      this.addLines("removed", oldLines, oldNext, oldEnd);
      this.addLines("added", newLines, newNext, newEnd);
      [oldNext, newNext] = [oldEnd, newEnd];
    }
  }

  /** A line and its new form. `parent` gives the line that it is nested in. */
  addPair(oldLine: string, newLine: string, parent: () => string): void {
    if (oldLine === newLine) return;
    const [before, after] = [trimIndent(oldLine), trimIndent(newLine)];
    const [oldIndent, newIndent] = [indentOf(oldLine), indentOf(newLine)];
    const shapes = new Set<string>();
    if (oldIndent !== newIndent) {
      this.add(INDENTATION);
      shapes.add(`indentation ${newIndent.length - oldIndent.length} ${hasWord(before)}`);
    }
    const replacements = before === after ? [] : replacementsBetween(before, after);
    const edits: ChangeEdit[] = [];
    for (const each of replacements) {
      const edit = editOf(each, before, parent);
      edits.push(edit);
      if (!this.edits.has(edit.id)) {
        const key = isBare(`${each.from} ${each.to}`) ? keyBefore(before, each.at) : undefined;
        this.noteText("removed", each.from, key);
        this.noteText("added", each.to, key);
      }
      this.count(edit);
      if (this.isRewrite) return;
      shapes.add(edit.id + placeInLine(before, each));
    }
    const phrases = joinNeighbours(replacements, before);
    for (const [index, each] of phrases.entries()) {
      const edit = (each === replacements[index] && edits[index]) || editOf(each, before, parent);
      this.phrases.set(edit.id, edit);
    }
    const [removed, added] = oldIndent === newIndent ? [before, after] : [oldLine, newLine];
    const [under, label] = replacements.length === 0 ? ["", ""] : parentInShape(before, parent);
    const carriesOver = oldIndent === newIndent && edits.every((edit) => edit.carriesOver);
    this.lines.push({
      removed: [removed],
      added: [added],
      shape: [...shapes].sort().join() + label,
      parent: under,
      carriesOver,
    });
  }

  private addLines(verb: "added" | "removed", side: readonly string[], start: number, end: number): void {
    if (start === end) return;
    const depth = linesUp(side, start, end) ? indentOf(side[start] as string).length : 0;
    const lines = side.slice(start, end).map((line) => line.slice(depth));
    const isFinalNewline = lines.length === 1 && lines[0] === "" && end === side.length;
    const edit = isFinalNewline
      ? finalNewline(verb)
      : linesEdit(verb, lines, isBare(lines.join("\n")) ? parentLine(side, start) : undefined);
    for (const line of lines) this.noteText(verb, line);
    const [parent, label] = parentInShape(trimIndent(lines[0] as string), () => parentLine(side, start));
    this.add(edit, { removed: [], added: [], [verb]: lines, shape: edit.id + label, parent });
  }

  private count(edit: ChangeEdit): void {
    this.edits.set(edit.id, edit);
    this.counted.add(edit.wider?.kind === "affix" ? edit.wider.id : edit.id);
  }

  /** Records text for `movesText`. Punctuation alone never counts as moved, and a number only under the same key. */
  noteText(verb: "added" | "removed", text: string, key = ""): void {
    if (hasWord(text))
      this.texts[verb].add(
        `${key}\n${text
          .replace(/^[\s,]+/, "")
          .trimEnd()
          .replace(/,$/, "")}`,
      );
  }
}
