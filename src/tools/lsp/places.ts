// Where the calls of patches are now. Each edit and each accepted literal moves the lines below it.

import type { Position, Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { unlessRefused } from "../../base/refusal";
import type { Change } from "../../changes/change";
import type { Call } from "../../inline/calls";
import { endOf } from "../../inline/parse";
import { SourceFile } from "../../inline/source-file";
import { fileOf, modifiedAt, textOnDisk } from "./buffers";
import type { PatchIndex } from "./patch-index";

export interface CallRanges {
  change: Change;
  /** The name of the function, which gets the diagnostic. */
  name: Range;
  /** From the function's name to the end of the call. */
  call: Range;
}

const parse = (file: string, text: string): SourceFile | undefined =>
  unlessRefused(() => new SourceFile(file, { text, encoding: "utf8", bom: false }, { withTokens: false }));

/** Only the latest AST is cached: it is large, and requests come for one buffer at a time. */
let latest: { document: TextDocument; text: string; source: SourceFile | undefined } | undefined;

/** Undefined while the buffer does not parse. */
export function parsedBuffer(document: TextDocument): SourceFile | undefined {
  const text = document.getText();
  if (latest?.document !== document || latest.text !== text) {
    latest = { document, text, source: parse(fileOf(document.uri) ?? "", text) };
  }
  return latest.source;
}

function rangesOf(document: TextDocument, { node, nameStart }: Call): Omit<CallRanges, "change"> {
  const start = document.positionAt(nameStart);
  return {
    name: { start, end: document.positionAt(endOf(node.callee)) },
    call: { start, end: document.positionAt(endOf(node)) },
  };
}

const isBefore = (a: Position, b: Position): boolean => (a.line - b.line || a.character - b.character) < 0;

export const rangeContains = ({ start, end }: Range, position: Position): boolean =>
  !isBefore(position, start) && !isBefore(end, position);

function placeAt(change: Change, line: number, column: number): CallRanges {
  const start = { line: Math.max(0, line - 1), character: Math.max(0, column - 1) };
  return { change, name: { start, end: start }, call: { start, end: { line: start.line + 1, character: 0 } } };
}

const recordedPlace = (change: Change): CallRanges => placeAt(change, change.source.line, change.source.column);

/**
 * While the code does not parse, patches keep their places from `before`. If a call is gone, its recorded line is used.
 */
export function placesInBuffer(
  index: PatchIndex,
  document: TextDocument,
  changes: readonly Change[],
  before: CallRanges[],
): CallRanges[] {
  const source = parsedBuffer(document);
  const earlier = new Map(source ? [] : before.map((place) => [place.change, place]));
  return changes.map((change) => {
    const call = source && index.inboxOf(change).findCall(change, source);
    if (call) return { change, ...rangesOf(document, call) };
    const { line, column } = change.source;
    return earlier.get(change) ?? placeAt(change, Math.min(line, document.lineCount), column);
  });
}

/** For the patches of one file that is not open. It is parsed only if it was saved after one of them. */
export function placesOnDisk(index: PatchIndex, changes: readonly Change[]): CallRanges[] {
  const file = (changes[0] as Change).source.file;
  const modified = modifiedAt(file);
  const source =
    changes.some((each) => index.inboxOf(each).recordedAt(each) <= modified) && parse(file, textOnDisk(file) ?? "");
  return changes.map((change) => {
    const offset = source ? index.inboxOf(change).findCall(change, source)?.nameStart : undefined;
    if (!source || offset === undefined) return recordedPlace(change);
    const line = source.lineAt(offset);
    return placeAt(change, line, offset - source.lineStart(line) + 1);
  });
}
