// Where the calls of patches are now. Each edit and each accepted literal moves the lines below it.

import type { Position, Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { unlessRefused } from "../../base/refusal";
import type { Call } from "../../inline/calls";
import { endOf } from "../../inline/parse";
import { SourceFile } from "../../inline/source-file";
import { sourcePath } from "../../pending/list";
import type { StoredPatch } from "../../pending/patch";
import { currentCall } from "../patches/current-call";
import { fileOf, modifiedAt, textOnDisk } from "./buffers";

export interface Place {
  stored: StoredPatch;
  /** The name of the function, which gets the diagnostic. */
  name: Range;
  /** From that name to the end of the call. */
  call: Range;
}

const parse = (file: string, text: string): SourceFile | undefined =>
  unlessRefused(() => new SourceFile(file, { text, encoding: "utf8", bom: false }, { withTokens: false }));

/** A syntax tree is large, and requests come for one buffer at a time. */
let latest: { document: TextDocument; text: string; source: SourceFile | undefined } | undefined;

/** Nothing while the buffer does not parse. */
export function sourceOf(document: TextDocument): SourceFile | undefined {
  const text = document.getText();
  if (latest?.document !== document || latest.text !== text) {
    latest = { document, text, source: parse(fileOf(document.uri) ?? "", text) };
  }
  return latest.source;
}

function rangesOf(document: TextDocument, { node, nameStart }: Call): Omit<Place, "stored"> {
  const start = document.positionAt(nameStart);
  return {
    name: { start, end: document.positionAt(endOf(node.callee)) },
    call: { start, end: document.positionAt(endOf(node)) },
  };
}

const isBefore = (a: Position, b: Position): boolean => (a.line - b.line || a.character - b.character) < 0;

export const contains = ({ start, end }: Range, position: Position): boolean =>
  !isBefore(position, start) && !isBefore(end, position);

function placeAt(stored: StoredPatch, line: number, column: number): Place {
  const start = { line: Math.max(0, line - 1), character: Math.max(0, column - 1) };
  return { stored, name: { start, end: start }, call: { start, end: { line: start.line + 1, character: 0 } } };
}

const recordedPlace = (stored: StoredPatch): Place => placeAt(stored, stored.patch.line, stored.patch.column);

/** In half-typed code a patch stays where it was `before`. One whose call is gone is put where the run saw it. */
export function placesInBuffer(document: TextDocument, patches: readonly StoredPatch[], before: Place[]): Place[] {
  const source = sourceOf(document);
  const earlier = new Map(source ? [] : before.map((place) => [place.stored, place]));
  return patches.map((stored) => {
    const call = source && currentCall(source, stored.patch);
    if (call) return { stored, ...rangesOf(document, call) };
    const { line, column } = stored.patch;
    return earlier.get(stored) ?? placeAt(stored, Math.min(line, document.lineCount), column);
  });
}

/** For the patches of one file that is not open. It is parsed only if it was saved after one of them. */
export function placesOnDisk(patches: readonly StoredPatch[]): Place[] {
  const file = sourcePath(patches[0] as StoredPatch);
  const modified = modifiedAt(file);
  const source = patches.some((each) => modifiedAt(each.file) <= modified) && parse(file, textOnDisk(file) ?? "");
  return patches.map((stored) => {
    const offset = source ? currentCall(source, stored.patch)?.nameStart : undefined;
    if (!source || offset === undefined) return recordedPlace(stored);
    const line = source.lineAt(offset);
    return placeAt(stored, line, offset - source.lineStart(line) + 1);
  });
}
