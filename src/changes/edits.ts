// Finds all the edits of a change. Every difference between its two texts is part of one of them.

import { groupBy } from "../base/group-by";
import { countLines, diffLists, type LineDiff } from "../failure/line-diff";
import { plural } from "../failure/visible";
import { type DataEdits, type DataEntry, findDataEdits, valueText } from "./data-edits";
import { type ChangeEdit, type EditSet, exactEdit, onlyEdit } from "./edit";
import { parentLine } from "./edit-context";
import { addedKey, clipped, removedFromSeveral, removedKey } from "./edit-kinds";
import { EditCollector } from "./line-edits";
import { firstWord } from "./line-shapes";

/** The lines that a diff removes and adds. If a line has moved, the lines that it moved past are included. */
function changedTexts({ oldLines, newLines, changes }: LineDiff): string[] {
  const [first, last] = [changes[0], changes.at(-1)];
  const removed = new Set(changes.flatMap(({ oldStart, oldEnd }) => oldLines.slice(oldStart, oldEnd)));
  const moves = changes.some(({ newStart, newEnd }) => newLines.slice(newStart, newEnd).some((it) => removed.has(it)));
  const spans = first && last && moves ? [{ ...first, oldEnd: last.oldEnd, newEnd: last.newEnd }] : changes;
  const sizes = spans.map((span) => `${span.oldEnd - span.oldStart} ${span.newEnd - span.newStart}`);
  return [
    sizes.join(),
    spans.flatMap((span) => oldLines.slice(span.oldStart, span.oldEnd)).join("\n"),
    spans.flatMap((span) => newLines.slice(span.newStart, span.newEnd)).join("\n"),
  ];
}

function collectData(found: EditCollector, data: DataEdits, oldLines: string[], newLines: string[]): void {
  for (const { path, old, next } of data.reordered) {
    const summary = `the order changed${path === "." ? "" : ` at ${clipped(path)}`}`;
    const edit = exactEdit([old.join("\n"), next.join("\n")], summary);
    found.add(edit, { removed: old, added: next, shape: edit.id, parent: "" });
  }
  for (const [old, next] of data.renamed) {
    const [[head = "", ...before], [newHead = "", ...after]] = [old.lines, next.lines];
    found.addPair(head, newHead, () => parentLine(oldLines, old.start));
    if (before.length + after.length > 0 && !found.isRewrite) collectEdits(found, [head, ...before], [head, ...after]);
  }
  const addEntry = (verb: "added" | "removed", edit: ChangeEdit, { lines, start }: DataEntry): void => {
    const parent = parentLine(verb === "added" ? newLines : oldLines, start);
    const shape = `${edit.id} ${lines.length > 1} in ${firstWord(parent)}`;
    found.add(edit, { removed: [], added: [], [verb]: lines, shape, parent });
    found.noteText(verb, lines.join("\n"));
  };
  for (const entry of data.removed) {
    addEntry("removed", removedKey(entry.key, entry.isNested ? undefined : entry.lines.join("\n")), entry);
  }
  for (const [key, entries] of groupBy(data.removed, ({ key }) => key)) {
    const parents = new Set(entries.map(({ parent }) => firstWord(parent)));
    if (parents.size > 1) found.add(removedFromSeveral(key, [...parents].sort()));
  }
  const removedValues = new Set(data.removed.map(valueText));
  for (const entry of data.added) {
    // A value that may have moved from a removed key gets no wider edit, which would hide a change to that value.
    const mayHaveMoved = removedValues.has(valueText(entry)) || (removedValues.size > 0 && entry.lines.length > 1);
    const edit = addedKey(entry.key, entry.lines, entry.hasComma);
    addEntry("added", mayHaveMoved ? { ...edit, wider: undefined } : edit, entry);
  }
}

function collectEdits(found: EditCollector, oldLines: string[], newLines: string[]): void {
  const data = findDataEdits(oldLines, newLines);
  if (data) collectData(found, data, oldLines, newLines);
  if (!found.isRewrite) found.addDiff(diffLists(data?.oldLines ?? oldLines, data?.newLines ?? newLines));
}

export function editsBetween(oldText: string, newText: string): EditSet {
  const [oldLines, newLines] = [oldText.split("\n"), newText.split("\n")];
  const found = new EditCollector();
  collectEdits(found, oldLines, newLines);
  const { edits, phrases, lines, isRewrite } = found;
  if (edits.size > 0 && !isRewrite && !found.movesText) return { edits, phrases, lines };
  const diff = diffLists(oldLines, newLines);
  const size = plural(Math.max(...countLines(diff)), "line");
  if (edits.size === 0 || isRewrite) return onlyEdit(exactEdit(changedTexts(diff), `a rewrite of ${size}`));
  const moved = onlyEdit(exactEdit(changedTexts(diff), "some text changed places")).edits;
  return { edits: new Map([...moved, ...edits]), phrases: new Map([...moved, ...phrases]), lines };
}
