// An edit is one thing that a change does to its text. It says neither where nor how often that is done.

import { hash } from "../base/hash";

export interface Edit {
  /** Equal for equal edits. */
  id: string;
  /** A few words that are safe to print, such as `free → pro`. Most edits are never shown, so it is a function. */
  describe(): string;
  /** Whether approving it also takes it out of other snapshots. A removed `:` can be right here and a bug there. */
  carriesOver: boolean;
  /** The more general edit that it counts as if enough others are like it. */
  wider?: WiderEdit;
}

export interface WiderEdit {
  kind: "affix" | "added key";
  id: string;
  describe(): string;
  /** For an affix, the identifier that has it. */
  identifier?: string;
}

export interface ChangedLine {
  /** A line and its new form, or lines that were only removed or only added. */
  removed: string[];
  added: string[];
  /** Equal for lines that make the same edits in the same kind of place. */
  shape: string;
  /** The line that it is nested in, if that is part of its shape. */
  parent: string;
  /** Whether all its edits carry over, so that a later decision need not show its shape again. */
  carriesOver: boolean;
}

export interface EditSet {
  /** By their ids, in the order of the text. */
  edits: Map<string, Edit>;
  /** The same edits for headlines, with those of neighbouring words joined into one phrase. */
  phrases: Map<string, Edit>;
  lines: ChangedLine[];
}

const LONGEST_KEY = 200;

/** A string that is equal for equal parts. Long texts are hashed, so that a key never holds a second copy of them. */
export function shortKey(...parts: ReadonlyArray<string | number | boolean | null | undefined>): string {
  const short = parts.map((part) => (typeof part === "string" && part.length > LONGEST_KEY ? [hash(part, 64)] : part));
  return JSON.stringify(short);
}

/** An edit that is equal only to one with the very same `identity`, such as the changed lines of a rewrite. */
export const exactEdit = (identity: readonly string[], summary: string): Edit => ({
  id: shortKey("exact", ...identity),
  describe: () => summary,
  carriesOver: true,
});

export function onlyEdit(edit: Edit): EditSet {
  const edits = new Map([[edit.id, edit]]);
  return { edits, phrases: edits, lines: [] };
}
