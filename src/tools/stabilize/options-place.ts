// Finds the call that takes the options of a sampled assertion, at the position that the run confirmed.

import type { CallExpression, Node } from "@babel/types";
import { hash } from "../../base/hash";
import { Refusal } from "../../base/refusal";
import type { Call } from "../../inline/calls";
import { inlineCalls } from "../../inline/inline-calls";
import { namedCalls } from "../../inline/named-calls";
import { unwrap } from "../../inline/parse";
import { snapshotFunctionOf } from "../../inline/snapshot-functions";
import type { SourceFile } from "../../inline/source-file";
import { propertyKeyOf } from "../../inline/syntax";
import type { SnapshotEvent } from "../../snapshot/run/events";

/** A call, the index of its options among the arguments other than the literal, and the literal if it has one. */
export interface OptionsPlace {
  call: Call["node"];
  index: number;
  literal?: Node;
}

export const EDITED = "the file was edited while the tests ran: run them again";

export function optionsPlace(source: SourceFile, events: readonly SnapshotEvent[]): OptionsPlace {
  const all = events.flatMap(({ sample }) => sample?.confirmed ?? []);
  const confirmed = all.find((each) => "reason" in each) ?? all[0];
  if (confirmed === undefined || "reason" in confirmed) throw new Refusal(confirmed?.reason ?? "its call is unknown");
  const offset = source.lineStart(confirmed.line) + confirmed.column - 1;
  const isInline = events[0]?.kind === "inline";
  const call = (isInline ? inlineCalls : namedCalls)(source).find(({ nameStart }) => nameStart === offset);
  if (call === undefined || confirmed.base !== hash(source.text)) throw new Refusal(EDITED);
  const index = snapshotFunctionOf(call)?.[confirmed.isUnnamed ? "name" : "options"];
  if (index !== undefined) {
    // The literal may stand in parentheses.
    return { call: call.node, index, literal: isInline ? call.literal && call.node.arguments.at(-1) : undefined };
  }
  const [member, outer] = [call.path.parent?.node, call.path.parent?.parent?.node as CallExpression | undefined];
  const isAssert = member?.type === "MemberExpression" && propertyKeyOf(member) === "assert";
  if (isAssert && outer?.type === "CallExpression" && unwrap(outer.callee) === member) return { call: outer, index: 1 };
  throw new Refusal(`${call.name}() takes no options: add them where its .assert(value, options) is called`);
}
