// Whether a stack position speaks of the text on disk, or of code that a loader made from it.
import type { CallSite } from "../host/call-site";
import { underJest } from "../host/libraries";
import { isBun, isDeno } from "../host/runtime";
import { type Position, scriptHashOf } from "../host/source-map";
import { hookHasMapFor } from "../host/stack";
import type { SourceFile } from "./source-file";

/** What Jest up to version 29 puts before a file's code. */
const JEST_WRAPPER = '({"Object.<anonymous>":function(module,exports,require,__dirname,__filename,jest){';

const hashes = new WeakMap<SourceFile, string[]>();

/** Whether the engine ran exactly the text that is on disk now. */
export function ranAsItIs({ frame }: CallSite, source: SourceFile): boolean {
  const { text, content } = source;
  if (!hashes.has(source)) hashes.set(source, [text, ...(content.bom ? [`\ufeff${text}`] : [])].map(scriptHashOf));
  return (hashes.get(source) as string[]).includes(frame?.getScriptHash?.() as string);
}

function hasMap(frame: NodeJS.CallSite, scriptName: string): boolean {
  const prepare = Error.prepareStackTrace;
  if (typeof prepare === "function" && prepare.name !== "ErrorPrepareStackTrace") return hookHasMapFor(prepare, frame);
  return process.sourceMapsEnabled && process.getBuiltinModule("node:module").findSourceMap(scriptName) !== undefined;
}

/** Whether the position is one in transpiled code that no source map has translated. */
export function isUnmapped(site: CallSite, { line, column }: Position, source: SourceFile): boolean {
  const { frame, scriptName } = site;
  // The raw frames of Bun and Deno are mapped already.
  if (isBun || isDeno || frame?.getLineNumber() !== line || frame.getColumnNumber() !== column) return false;
  // As much text comes before the call as on disk, as with Node's type stripping, or a mark more.
  const shift = frame.getPosition() - (source.lineStart(line) + column - 1);
  if (shift === 0 || (shift === 1 && source.content.bom) || (shift === JEST_WRAPPER.length && underJest()))
    return false;
  return !ranAsItIs(site, source) && !hasMap(frame, scriptName);
}
