// Puts old literals back into a source file, each as it was written.

import type { Node } from "@babel/types";
import { Refusal } from "../../base/refusal";
import { encodeText, lineEndingOf, withLineFeeds } from "../../base/text-encoding";
import { applyEdits, type Edit } from "../../inline/edit";
import { endOf, startOf } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { type LiteralCall, literalCalls, parseVersion } from "./literals";
import type { FileVersion, Literal } from "./snapshot";

/** The source code of an old literal. With `refit`, a block is re-indented by as much as the line that it starts on. */
function oldCode(base: SourceFile, old: Literal, indentation: string, refit: boolean): string {
  const node = literalCalls(base)[old.index]?.written?.node as Node;
  const [first, ...lines] = withLineFeeds(base.text.slice(startOf(node), endOf(node))).split("\n");
  const before = base.indentationAt(startOf(node));
  const moves = refit && lines.every((line) => line === "" || line.startsWith(before));
  return [first, ...lines.map((line) => (moves && line ? indentation + line.slice(before.length) : line))].join("\n");
}

function removal({ text }: SourceFile, { call: { node }, written }: LiteralCall): Edit {
  const literal = written?.node as Node;
  const previous = node.arguments.findLast((each) => endOf(each) <= startOf(literal));
  if (previous) return { start: endOf(previous), end: endOf(literal), text: "" };
  const [start, end] = [text.lastIndexOf("(", startOf(literal)) + 1, endOf(node) - 1];
  const isAlone = /^\s*$/.test(text.slice(start, startOf(literal))) && /^[\s,]*$/.test(text.slice(endOf(literal), end));
  if (isAlone) return { start, end, text: "" };
  throw new Refusal("its call has more than the literal: remove the literal by hand");
}

/** `olds` gives, for the index of a call, the literal that it had, or null if it had none. */
export function withOldLiterals(current: FileVersion, olds: ReadonlyMap<number, Literal | null>): Buffer {
  const source = parseVersion(current);
  const [calls, lineEnding] = [literalCalls(source), lineEndingOf(source.text)];
  const bases = new Map<FileVersion, SourceFile>();
  for (const old of olds.values())
    if (old && !bases.has(old.version)) bases.set(old.version, parseVersion(old.version));
  const textsIn = (each: SourceFile): Array<string | undefined> =>
    literalCalls(each).map(({ written }) => written?.text);
  const wanted = textsIn(source).map((text, index) => (olds.has(index) ? olds.get(index)?.text : text));
  for (const refit of [true, false]) {
    const edits = [...olds].map(([index, old]): Edit => {
      const { call, written } = calls[index] as LiteralCall;
      if (old === null) return removal(source, { call, written });
      const place = written ? { start: startOf(written.node), end: endOf(written.node) } : call.slot;
      const code = oldCode(bases.get(old.version) as SourceFile, old, source.indentationAt(place.start), refit);
      return { ...place, text: (!written && call.others > 0 ? ", " : "") + code.replaceAll("\n", lineEnding) };
    });
    const bytes = encodeText(applyEdits(source, edits).content);
    const readBack = textsIn(parseVersion({ ...current, bytes }));
    if (JSON.stringify(readBack) === JSON.stringify(wanted)) return bytes;
  }
  throw new Refusal("the old literal would not read back as its text, so the file is left as it is");
}
