// Finds the call that a running assertion came from. The stack position is only a hint: the file may have been edited
// since it was loaded, and a source map may be missing, stale or accurate only to the line.
import { Buffer, now } from "../host/builtins";
import type { CallSite } from "../host/call-site";
import { statOf } from "../host/files";
import { hash } from "../host/hash";
import { Refusal } from "../host/refusal";
import type { Position } from "../host/source-map";
import { haveSameCalls, isCompiled } from "./compiled";
import { type InlineCall, inlineCalls, mayEndInVariable, takesLiteral } from "./inline-calls";
import { callAtColumn, callsOnLine } from "./position";
import { currentSource } from "./source-cache";
import type { SourceFile } from "./source-file";

/** What a running assertion knows about its own call. */
export interface RunningCall {
  site: CallSite;
  /** The public function that was called. */
  name: string;
  /** The text of the literal that it was given. */
  text: string | undefined;
  /** Its last argument was `undefined`, which may be a variable for the expected text. */
  endsInUndefined: boolean;
  /** The earliest time at which the runner can have read the file. */
  loadedAfter: number;
  /** The other inline calls of this file that have run. */
  others(): Iterable<CallSite>;
}

export interface Located {
  source: SourceFile;
  call: InlineCall;
}

const NOT_A_LITERAL =
  "the expected text is not a plain literal in this call, and nothing else is ever overwritten. " +
  "To hand a snapshot to a helper or a table, write inlineSnapshot() there and call its .assert(value)";
const TAIL_CALL =
  "Bun leaves a tail call out of the stack, so its place is unknown. " +
  "Give the function a block body with no return: () => { assertInlineSnapshot(value); }";

const isBun = "Bun" in globalThis;

/** Whether the engine ran exactly the text that is on disk now. */
function ranAsItIs({ frame }: CallSite, { text, content }: SourceFile): boolean {
  const ran = frame?.getScriptHash?.();
  return [text, ...(content.bom ? [`\ufeff${text}`] : [])].some((each) => hash(Buffer.from(each), 64) === ran);
}

/** Whether the position is one in transpiled code that no source map has translated. */
function isUnmapped({ frame, scriptName }: CallSite, { line, column }: Position, source: SourceFile): boolean {
  if (isBun || "Deno" in globalThis || frame?.getLineNumber() !== line || frame.getColumnNumber() !== column)
    return false;
  const prepare: unknown = Error.prepareStackTrace;
  if (typeof prepare === "function" && prepare.name !== "ErrorPrepareStackTrace") return false;
  if (process.sourceMapsEnabled && process.getBuiltinModule("node:module").findSourceMap(scriptName)) return false;
  // As much text comes before the call as on disk, as with Node's type stripping, or a mark more.
  const shift = frame.getPosition() - (source.lineStart(line) + column - 1);
  return shift !== 0 && !(shift === 1 && source.content.bom);
}

/** The call's place among the inline calls of the compiled file, if that has the same ones as the source. */
function indexInScript({ frame }: CallSite, script: string, source: SourceFile): number | undefined {
  if (!haveSameCalls(source, script)) return undefined;
  const compiled = currentSource(script);
  return callAtColumn(compiled, inlineCalls(compiled), frame?.getLineNumber() ?? 0, frame?.getColumnNumber() ?? 0)
    ?.index;
}

/** A source that is newer than its compiled file may have moved under the map, so the two must agree on the call. */
function chooseCompiled(running: RunningCall, position: Position, source: SourceFile, script: string): InlineCall {
  if ((statOf(script)?.mtimeMs ?? 0) >= (statOf(source.file)?.mtimeMs ?? 0)) return choose(running, position, source);
  const index = indexInScript(running.site, script, source);
  const call = callsOnLine(source, inlineCalls(source), position.line).find((each) => each.index === index);
  if (call === undefined) throw new Refusal("the compiled file is older than its source: build again");
  return call;
}

function checkFreshness({ site, loadedAfter }: RunningCall, source: SourceFile, root: string): void {
  if (isCompiled(source, root)) {
    throw new Refusal('the test ran from compiled output that has no source map: compile with "sourceMap": true');
  }
  const modified = statOf(source.file)?.mtimeMs ?? 0;
  if (modified > loadedAfter && modified <= now() && !ranAsItIs(site, source)) {
    throw new Refusal("the file was edited while the tests ran: run them again");
  }
}

function choose(running: RunningCall, position: Position, source: SourceFile): InlineCall {
  const { site, name, text } = running;
  const named = inlineCalls(source).filter((call) => call.name === name);
  const fits = (call: InlineCall): boolean =>
    call.text === text || (call.literal ? source.content.encoding === "legacy" : mayEndInVariable(call));
  if (site.script === source.file && isUnmapped(site, position, source) && !ranAsItIs(site, source)) {
    const [only, ...more] = named.filter(fits);
    if (only && more.length === 0) return only;
    throw new Refusal(
      "the file is transpiled without a source map, so the call's place is unknown: turn source maps on",
    );
  }
  const { line, column } = position;
  const onLine = callsOnLine(source, named, line);
  const exact = callAtColumn(source, onLine, line, column);
  // A map that only knows lines puts every call at the start of its line.
  const atLineStart = column - 1 <= source.indentationAt(source.lineStart(line)).length;
  const fitting = onLine.filter(fits);
  const sharesPosition = (other: CallSite): boolean =>
    other.position?.line === line && other.position.column === column;
  if (exact && (!atLineStart || isBun)) return exact;
  if (isBun) throw new Refusal(TAIL_CALL);
  if (fitting.length === 1 && (atLineStart || onLine.length === 1)) return fitting[0] as InlineCall;
  if (exact && fitting.length === 0) return exact;
  if (exact && fits(exact) && ![...running.others()].some(sharesPosition)) return exact;
  throw new Refusal(
    onLine.length > 1
      ? `the source map does not tell the calls on line ${line} apart: put each on a line of its own`
      : `line ${line} has no call of ${name}: call it directly under a name that this file imports, with source maps on`,
  );
}

/** The call in the user's source, confirmed by its name and its literal. Otherwise it refuses, and says why. */
export function locateCall(running: RunningCall, root: string): Located {
  const { position } = running.site;
  if (position === undefined) throw new Refusal(isBun ? TAIL_CALL : "the stack does not show the file of this call");
  const source = currentSource(position.file);
  const { script = source.file } = running.site;
  if (script === source.file) checkFreshness(running, source, root);
  const call =
    script === source.file ? choose(running, position, source) : chooseCompiled(running, position, source, script);
  const last = call.node.arguments.at(-1);
  const hidesUndefined = running.endsInUndefined && !(last?.type === "Identifier" && last.name === "undefined");
  if (!takesLiteral(call) || (call.literal === undefined && (running.text !== undefined || hidesUndefined))) {
    throw new Refusal(NOT_A_LITERAL);
  }
  if (call.text === running.text) return { source, call };
  throw new Refusal(
    source.content.encoding === "legacy"
      ? "the file's encoding is not UTF-8, so the runner misreads this literal: save it as UTF-8"
      : "the literal in the file is not the one that ran: build and run the tests again",
  );
}
