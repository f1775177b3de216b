// Finds the call that a running assertion came from. The stack position is only a hint: the file may have been edited
// since it was loaded, and a source map may be missing, stale or accurate only to the line.

import { Refusal } from "../base/refusal";
import { now } from "../host/builtins";
import { statOf } from "../host/files";
import { isBun } from "../host/runtime";
import type { CallSite } from "../host/stack/call-site";
import type { Position } from "../host/stack/source-map";
import type { Call } from "./calls";
import { haveSameCalls, isCompiled, isIndirect, whyNoSource } from "./compiled";
import type { InlineCall } from "./inline-calls";
import { endOf, startOf } from "./parse";
import { callAtColumn, callsNear, callsOnLine } from "./position";
import { currentSource } from "./source-cache";
import type { SourceFile } from "./source-file";
import { ranAsItIs, whyPositionMisleads } from "./transpiled";

/** What a running assertion knows about its own call. */
export interface RunningCall {
  site: CallSite;
  /** The public function that was called, for messages. */
  name: string;
  /** The earliest time at which the runner can have read the file. */
  loadedAfter: number;
  /** The calls of this file that have asserted so far. */
  others(): Iterable<CallSite>;
  /** The calls of the same kind, inline or named, in a file and in order. */
  family(source: SourceFile): readonly InlineCall[];
  /** Whether a call is to the function that is running. */
  hasName(call: Call): boolean;
  /** Whether a call's literal can be the one that the assertion was given. */
  fits(call: InlineCall, source: SourceFile): boolean;
}

export interface Located {
  source: SourceFile;
  call: InlineCall;
}

const TAIL_CALL =
  "Bun leaves a tail call out of the stack, so its place is unknown. " +
  "Give the function a block body with no return: () => { assertInlineSnapshot(value); }";

/**
 * The call's index among the calls of the compiled file. Undefined unless that file has the same calls as the source.
 */
function indexInScript(
  { site: { frame }, family }: RunningCall,
  script: string,
  source: SourceFile,
): number | undefined {
  if (!haveSameCalls(source, script, family)) return undefined;
  const compiled = currentSource(script);
  const line = frame?.getLineNumber() ?? 0;
  const near = callsNear(compiled, family(compiled), line);
  return callAtColumn(compiled, near, line, frame?.getColumnNumber() ?? 0)?.index;
}

/**
 * Finds the call for compiled code. If the source is newer, the map may be stale, so both files must agree on the call.
 */
function chooseCompiled(running: RunningCall, position: Position, source: SourceFile, script: string): InlineCall {
  if ((statOf(script)?.mtimeMs ?? 0) >= (statOf(source.file)?.mtimeMs ?? 0)) return choose(running, position, source);
  const index = indexInScript(running, script, source);
  const call = callsNear(source, running.family(source), position.line).find((each) => each.index === index);
  if (call === undefined) throw new Refusal("the compiled file is older than its source: build again");
  return call;
}

function checkFreshness({ site, loadedAfter }: RunningCall, source: SourceFile, root: string): void {
  if (isCompiled(source, root)) {
    throw new Refusal(whyNoSource(source));
  }
  const modified = statOf(source.file)?.mtimeMs ?? 0;
  if (modified > loadedAfter && modified <= now() && !ranAsItIs(site, source)) {
    throw new Refusal("the file was edited while the tests ran: run them again");
  }
}

const containsCall = (outer: Call, inner: Call): boolean =>
  startOf(outer.node) <= startOf(inner.node) && endOf(inner.node) <= endOf(outer.node);

/** Finds the call when the stack position is unreliable. That works only if exactly one call in the file fits. */
function chooseAlone(running: RunningCall, source: SourceFile, doubt: string): InlineCall {
  const [only, ...more] = running.family(source).filter((call) => running.hasName(call) && running.fits(call, source));
  if (only && more.length === 0) return only;
  throw new Refusal(doubt);
}

/**
 * Whether the first call on a line is the one that ran. A source map without columns reports every call at the line's
 * start.
 */
function isFirstOnLine(running: RunningCall, position: Position, first: InlineCall, rivals: InlineCall[]): boolean {
  const elsewhere = [...running.others()].filter((other) => !other.isAt(running.site));
  const columns = elsewhere.flatMap((other) => (other.position?.line === position.line ? other.position.column : []));
  if (columns.includes(position.column)) return false;
  // A call nested in its arguments runs first, so it may be the running one.
  return columns.length > 0 || !rivals.some((rival) => rival !== first && containsCall(first, rival));
}

function choose(running: RunningCall, position: Position, source: SourceFile): InlineCall {
  const { site, name } = running;
  const doubt = whyPositionMisleads(site, position, source);
  if (doubt !== undefined) return chooseAlone(running, source, doubt);
  const { line, column } = position;
  const named = callsNear(source, running.family(source), line).filter(running.hasName);
  const onLine = callsOnLine(source, named, line);
  const fitting = onLine.filter((call) => running.fits(call, source));
  const lineText = source.text.slice(source.lineStart(line), source.lineStart(line + 1));
  // In a legacy encoding the runner's columns are off, since it decoded the file as UTF-8.
  const isMiscounted = source.content.encoding === "legacy" && /[\x80-\xff]/.test(lineText);
  if (isMiscounted && onLine.length > 1) {
    throw new Refusal(
      `the file's encoding is not UTF-8, so the calls on line ${line} cannot be told apart: save it as UTF-8`,
    );
  }
  const exact = callAtColumn(source, onLine, line, column);
  const atLineStart = column - 1 <= source.indentationAt(source.lineStart(line)).length;
  if (exact && (!atLineStart || isBun || ranAsItIs(site, source))) return exact;
  if (isBun) throw new Refusal(TAIL_CALL);
  if (exact && (fitting.length === 0 || (fitting.length === 1 && fitting[0] === exact))) return exact;
  if (exact && fitting.includes(exact) && isFirstOnLine(running, position, exact, fitting)) return exact;

  // Another call on the line could be the running one too, if it calls the function under an unknown alias.
  const strangers = callsNear(source, source.calls, line).filter((call) => !running.hasName(call));
  const [only] = fitting;
  if (only && fitting.length === 1) {
    const isCertain = atLineStart
      ? strangers.every((call) => containsCall(only, call) || containsCall(call, only))
      : onLine.length === 1 && (isMiscounted || !callAtColumn(source, strangers, line, column));
    if (isCertain) return only;
  }
  throw new Refusal(
    onLine.length > 1 || (only && atLineStart)
      ? `the source map does not tell the calls on line ${line} apart: put each on a line of its own`
      : `the call on line ${line} is not one of ${name}: call it directly under a name that this file imports, with source maps on`,
  );
}

/**
 * Finds the call in the user's source, confirmed by its name and position. Throws a `Refusal` if there is any doubt.
 */
export function locateCall(running: RunningCall, root: string): Located {
  const { position } = running.site;
  if (position === undefined || running.site.isIndirect)
    throw new Refusal(isBun ? TAIL_CALL : "the stack does not show the file of this call");
  const source = currentSource(position.file);
  const { script = source.file } = running.site;
  if (script === source.file) checkFreshness(running, source, root);
  const call =
    script === source.file ? choose(running, position, source) : chooseCompiled(running, position, source, script);
  if (script === source.file && isIndirect(call)) throw new Refusal(whyNoSource(source));
  return { source, call };
}
