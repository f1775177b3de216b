// The call that takes the options of a sampled assertion. As for a literal, the stack position is only a hint.
import type { CallExpression, Node } from "@babel/types";
import { hash } from "../../base/hash";
import { Refusal } from "../../base/refusal";
import { Buffer, path } from "../../host/builtins";
import { statOf } from "../../host/files";
import { packageRoot } from "../../host/project";
import type { Call } from "../../inline/calls";
import { isCompiled } from "../../inline/compiled";
import { inlineCalls } from "../../inline/inline-calls";
import { unwrap } from "../../inline/parse";
import { callAtColumn, callsOnLine } from "../../inline/position";
import { functionOf, writtenName } from "../../inline/snapshot-functions";
import type { SourceFile } from "../../inline/source-file";
import { keyOf } from "../../inline/syntax";
import type { Sample, SnapshotEvent } from "../../snapshot/run/events";

/** The arguments of a call without its literal, the place of the options among them, and the literal if it has one. */
export interface OptionsPlace {
  call: Call["node"];
  index: number;
  literal?: Node;
}

export const EDITED = "the file was edited while the tests ran: run them again";

/** The run has confirmed the call by its literal. */
function inlineCall(source: SourceFile, events: readonly SnapshotEvent[]): Call & { literal?: Node } {
  const all = events.flatMap(({ sample }) => sample?.confirmed ?? []);
  const confirmed = all.find((each) => "reason" in each) ?? all[0];
  if (confirmed === undefined || "reason" in confirmed) throw new Refusal(confirmed?.reason ?? "its call is unknown");
  const offset = source.lineStart(confirmed.line) + confirmed.column - 1;
  const call = inlineCalls(source).find(({ nameStart }) => nameStart === offset);
  if (call === undefined || confirmed.base !== hash(source.text)) throw new Refusal(EDITED);
  return call;
}

/** Whether the position is known to be one in this very text. */
function isTrusted({ script, scriptHash, mapped }: Sample, source: SourceFile): boolean {
  if (script !== source.file) return (statOf(script ?? "")?.mtimeMs ?? 0) >= (statOf(source.file)?.mtimeMs ?? 0);
  return mapped || [source.text, `\ufeff${source.text}`].some((text) => hash(Buffer.from(text), 64) === scriptHash);
}

function namedCall(source: SourceFile, events: readonly SnapshotEvent[]): Call {
  const { kind, position, sample } = events[0] as SnapshotEvent;
  if (position?.file !== source.file) throw new Refusal("the stack does not show the place of its call");
  const fitting = source.calls.filter(
    (call) => functionOf(call)?.kind === kind && events.every(({ name }) => (writtenName(call) ?? name) === name),
  );
  const onLine = callsOnLine(source, fitting, position.line);
  const literal = fitting.filter((call) => writtenName(call) !== undefined);
  const isConfirmed = (call: Call): boolean =>
    isTrusted(sample as Sample, source) || fitting.length === 1 || (literal.length === 1 && literal[0] === call);
  // A map that only knows lines puts every call at the start of its line.
  const atLineStart = position.column - 1 <= source.indentationAt(source.lineStart(position.line)).length;
  const isAmbiguous = atLineStart && onLine.length > 1 && (sample?.mapped || sample?.script !== source.file);
  const exact = isAmbiguous ? undefined : callAtColumn(source, onLine, position.line, position.column);
  const call =
    exact ?? (onLine.length === 1 && (atLineStart || literal.includes(onLine[0] as Call)) ? onLine[0] : undefined);
  if (call === undefined || !isConfirmed(call)) {
    throw new Refusal(
      `its call cannot be told for sure on line ${position.line}: call it directly and on a line of its own, with source maps on`,
    );
  }
  const isIndirect =
    call.node.callee.type === "ParenthesizedExpression" && call.node.callee.expression.type === "SequenceExpression";
  if (isIndirect || isCompiled(source, packageRoot(path.dirname(source.file)))) {
    throw new Refusal('the test ran from compiled output that has no source map: compile with "sourceMap": true');
  }
  return call;
}

export function optionsPlace(source: SourceFile, events: readonly SnapshotEvent[]): OptionsPlace {
  const call: Call & { literal?: Node } =
    events[0]?.kind === "inline" ? inlineCall(source, events) : namedCall(source, events);
  const index = functionOf(call)?.options;
  if (index !== undefined) {
    // The literal may stand in parentheses.
    return { call: call.node, index, literal: call.literal && call.node.arguments.at(-1) };
  }
  const [member, outer] = [call.path.parent?.node, call.path.parent?.parent?.node as CallExpression | undefined];
  const isAssert = member?.type === "MemberExpression" && keyOf(member) === "assert";
  if (isAssert && outer?.type === "CallExpression" && unwrap(outer.callee) === member) return { call: outer, index: 1 };
  throw new Refusal(`${call.name}() takes no options: add them where its .assert(value, options) is called`);
}
