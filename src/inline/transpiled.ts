// Tells whether a stack position refers to the text on disk, or to code that a loader transpiled from it.

import { memoizedWeakly } from "../base/memoized";
import { hexOf } from "../base/text-encoding";
import { Buffer } from "../host/builtins";
import { underJest } from "../host/run/runner";
import { isBun, isDeno } from "../host/runtime";
import type { CallSite } from "../host/stack/call-site";
import { currentHook, hookHasMapFor } from "../host/stack/frames";
import { type Position, scriptHashOf } from "../host/stack/source-map";
import type { SourceFile } from "./source-file";

/** What Jest up to version 29 puts before a file's code. */
const JEST_WRAPPER = '({"Object.<anonymous>":function(module,exports,require,__dirname,__filename,jest){';

const hashesOf = memoizedWeakly(({ text, content }: SourceFile): string[] => {
  // The engine decoded a file in a legacy encoding as UTF-8.
  const read = content.encoding === "legacy" ? Buffer.from(text, "latin1").toString() : text;
  return [read, ...(content.bom ? [`\ufeff${read}`] : [])].map(scriptHashOf);
});

/** Whether the engine ran exactly the text that is on disk now. */
export function ranAsItIs({ frame }: CallSite, source: SourceFile): boolean {
  return hashesOf(source).includes(frame?.getScriptHash?.() as string);
}

function hasMap(frame: NodeJS.CallSite, scriptName: string): boolean {
  const prepare = currentHook();
  if (typeof prepare === "function" && prepare.name !== "ErrorPrepareStackTrace") return hookHasMapFor(prepare, frame);
  return process.sourceMapsEnabled && process.getBuiltinModule("node:module").findSourceMap(scriptName) !== undefined;
}

/** Whether the position is one in transpiled code that no source map has translated. */
export function isUnmapped(site: CallSite, { line, column }: Position, source: SourceFile): boolean {
  const { frame, scriptName } = site;
  // The raw frames of Bun and Deno are mapped already.
  if (isBun || isDeno || frame?.getLineNumber() !== line || frame.getColumnNumber() !== column) return false;
  // The position is right if the call has the same offset as on disk, as with Node's type stripping. A byte-order mark
  // or Jest's wrapper may come on top.
  const shift = frame.getPosition() - (source.lineStart(line) + column - 1);
  if (shift === 0 || (shift === 1 && source.content.bom) || (shift === JEST_WRAPPER.length && underJest)) return false;
  return !ranAsItIs(site, source) && !hasMap(frame, scriptName);
}

// The offset of the first line break that JavaScript counts but swc and Vite do not. Their maps are a line off after
// it.
const firstOddBreak = memoizedWeakly(({ text }: SourceFile): number => text.search(/\r(?!\n)|[\u2028\u2029]/));

/** Returns the reason if a stack position cannot be trusted, and otherwise undefined. */
export function whyPositionMisleads(site: CallSite, position: Position, source: SourceFile): string | undefined {
  if (site.script === source.file && isUnmapped(site, position, source)) {
    return "the file is transpiled without a source map, so the call's place is unknown: turn source maps on";
  }
  const offset = firstOddBreak(source);
  if (offset < 0 || source.lineAt(offset) > position.line || ranAsItIs(site, source)) return undefined;
  const character = source.text[offset] === "\r" ? "a lone carriage return" : `U+${hexOf(source.text.charAt(offset))}`;
  return `line ${source.lineAt(offset)} ends in ${character}, which source maps count in different ways: escape it, or make it a line feed`;
}
