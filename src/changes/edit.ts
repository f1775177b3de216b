// An edit is one thing that a change does to its text, such as replacing a word, wherever and however often it does so.

import { hash } from "../base/hash";

export interface ChangeEdit {
  /** Equal for equal edits. */
  id: string;
  /** A few words that are safe to print, such as `free → pro`. Most edits are never shown, so it is a function. */
  describe(): string;
  /** Whether approving it here also approves it in other snapshots. A removed `:` can be right here and a bug there. */
  carriesOver: boolean;
  /** A more general edit that replaces this one if enough similar edits exist. */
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
  /** A key that is equal for lines that make the same edits in the same kind of place. */
  shape: string;
  /** The line that it is nested in, if that is part of its shape. */
  parent: string;
  /** Whether all its edits carry over, so that a later decision need not show its shape again. */
  carriesOver: boolean;
}

export interface EditSet {
  /** The edits by id, in the order of the text. */
  edits: Map<string, ChangeEdit>;
  /** The same edits for headlines, with those of neighbouring words joined into one phrase. */
  phrases: Map<string, ChangeEdit>;
  lines: ChangedLine[];
}

const LONGEST_KEY = 200;

/** Joins parts into a key. Long texts are hashed, so that a key never holds a second copy of them. */
export function shortKey(...parts: ReadonlyArray<string | number | boolean | null | undefined>): string {
  const short = parts.map((part) => (typeof part === "string" && part.length > LONGEST_KEY ? [hash(part, 64)] : part));
  return JSON.stringify(short);
}

/** An edit that is equal only to one with the very same `identity`, such as the changed lines of a rewrite. */
export const exactEdit = (identity: readonly string[], summary: string): ChangeEdit => ({
  id: shortKey("exact", ...identity),
  describe: () => summary,
  carriesOver: true,
});

export function onlyEdit(edit: ChangeEdit): EditSet {
  const edits = new Map([[edit.id, edit]]);
  return { edits, phrases: edits, lines: [] };
}
