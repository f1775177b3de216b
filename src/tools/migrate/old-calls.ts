// The snapshot calls of Jest, Vitest and node:test in a file.
import type { CallExpression, Node } from "@babel/types";
import { bindingsOf } from "../../inline/bindings";
import type { Call } from "../../inline/calls";
import { type NodePath, stringValue, unwrap } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { constantOf, importOf, memberChain, propertyKeyOf, sourceTextOf } from "../../inline/syntax";

export interface OldCall extends Call {
  /** Where its snapshot is: in the runner's snapshot file, in a literal, or in a file of its own. */
  kind: "named" | "inline" | "file";
  /** A matcher of the project's own or of a library, which may keep any number of snapshots. */
  isForeign: boolean;
  /** `expect(value)`, or for node:test the call itself. */
  head?: CallExpression;
  /** The name of node:test's context. */
  context?: string;
  throws: boolean;
  promise?: "resolves" | "rejects";
  properties?: Node;
  hint?: Node;
  /** The literal, or the path of the file. */
  expected?: Node;
  /** Store the error as text, with only its name and message, as the old snapshot did. */
  asText?: boolean;
  /** Why the call stays unconverted. */
  reason?: string;
}

const KINDS = new Map<string, OldCall["kind"]>([
  ["toMatchSnapshot", "named"],
  ["toThrowErrorMatchingSnapshot", "named"],
  ["toMatchInlineSnapshot", "inline"],
  ["toThrowErrorMatchingInlineSnapshot", "inline"],
  ["toMatchFileSnapshot", "file"],
]);

const RUNNERS = /^(vitest|@jest\/globals|bun:test)$/;

/** A quick test of a file's text, so that most files need not be parsed. */
export const MAY_HOLD_CALLS = /\b(to[A-Z]\w*|match)Snapshot\b|\bassert\s*\.\s*(snapshot|fileSnapshot)\b/;

/** Returns a reason unless this is the `expect` of Jest, Vitest or Bun. Playwright and Chai have one too. */
function whyNotExpect(source: SourceFile, head: CallExpression, at: NodePath): string | undefined {
  const { root, links } = memberChain(head.callee);
  if (links.at(-1)?.name === "soft") return "expect.soft goes on after a failure: write it with soft(…)";
  const binding = root.type === "Identifier" ? bindingsOf(source).resolve(root.name, at) : undefined;
  const from = binding && importOf(binding);
  const own = from?.name ?? (root.type === "Identifier" ? root.name : "");
  const isExpect = links.length === 0 ? own === "expect" : links.length === 1 && links[0]?.name === "expect";
  if (from && !RUNNERS.test(from.module))
    return `its expect comes from "${from.module}", and may not be Jest's or Vitest's`;
  if (isExpect && (binding ? from || binding.isParameter : links.length === 0)) return undefined;
  return `${sourceTextOf(source, head.callee)} is not known to be the expect of Jest or Vitest`;
}

function readArguments(source: SourceFile, call: OldCall): void {
  const rest: Node[] = [...call.node.arguments];
  const first = rest[0] && constantOf(source, rest[0], call.path);
  const isObject =
    /^(Object|Array)Expression$/.test(first?.type ?? "") ||
    (first && sourceTextOf(source, first).startsWith("expect."));
  const isText = first && /^(String|Template)Literal$/.test(first.type);
  if (call.kind !== "file" && !call.throws && (isObject || (rest.length > 1 && !isText)))
    call.properties = rest.shift();
  if (call.kind !== "named") call.expected = rest.shift();
  const hint = rest.shift();
  // The runners treat an empty hint as no hint.
  const given = hint && constantOf(source, hint, call.path);
  if (given && stringValue(given) !== "" && sourceTextOf(source, given) !== "undefined") call.hint = hint;
  if (rest.length > 0 || call.node.arguments.some(({ type }) => type === "SpreadElement")) {
    call.reason ??= "its arguments cannot be told apart";
  } else if (call.kind !== "named" && call.expected === undefined) {
    call.reason ??= "it has no snapshot yet: record it with the runner first";
  } else if (call.kind === "inline" && stringValue(call.expected) === undefined) {
    call.reason ??= "its expected text is not a plain literal: pass inlineSnapshot() values instead";
  }
}

function readExpect(source: SourceFile, call: OldCall, receiver: Node): void {
  let node = receiver;
  const modifier = node.type === "MemberExpression" ? propertyKeyOf(node) : undefined;
  if (node.type === "MemberExpression" && (modifier === "resolves" || modifier === "rejects")) {
    [call.promise, node] = [modifier, node.object];
  }
  const [value, message, ...more] = node.type === "CallExpression" ? node.arguments : [];
  if (node.type !== "CallExpression" || call.node.type !== "CallExpression") {
    call.reason = "it does not follow expect(…), .resolves or .rejects directly";
  } else if (
    !value ||
    value.type === "SpreadElement" ||
    more.length > 0 ||
    (message && stringValue(message) === undefined)
  ) {
    call.reason = "expect is not given one value, and at most a plain message";
  } else [call.head, call.reason] = [node, whyNotExpect(source, node, call.path)];
  if (call.throws && call.promise === "resolves") call.reason ??= "it expects an error from a promise that resolves";
  readArguments(source, call);
}

function readCall(source: SourceFile, found: Call): OldCall | undefined {
  const { name = "", node } = found;
  if (!/[sS]napshot$/.test(name)) return undefined;
  const callee = unwrap(node.callee);
  if (callee.type !== "MemberExpression" && callee.type !== "OptionalMemberExpression") return undefined;
  const kind = KINDS.get(name);
  const call: OldCall = { ...found, kind: kind ?? "named", isForeign: false, throws: name.startsWith("toThrow") };
  const { root, links } = memberChain(callee.object);
  if (kind !== undefined) readExpect(source, call, callee.object);
  else if (/^(to[A-Z]\w*|match)Snapshot$/.test(name) && root.type === "Identifier" && root.name === "expect") {
    call.kind = name.endsWith("InlineSnapshot") ? "inline" : "named";
    [call.isForeign, call.reason] = [true, `${name} is not one of the matchers that can be converted`];
  } else if (/^(snapshot|fileSnapshot)$/.test(name) && links.at(-1)?.name === "assert" && root.type === "Identifier") {
    [call.head, call.context] = [node as CallExpression, root.name];
    if (name === "fileSnapshot") {
      [call.kind, call.reason] = [
        "file",
        "its path starts at the working folder, and that of assertFileSnapshot at the test file",
      ];
    } else if (node.arguments.length !== 1 || node.arguments[0]?.type === "SpreadElement") {
      call.reason = "it has serializers of its own: apply them to the value";
    } else if (links.length > 1 || !bindingsOf(source).resolve(root.name, found.path)?.isParameter) {
      call.reason = `${root.name} is not known to be the context of a test`;
    }
  } else return undefined;
  return call;
}

export function findOldCalls(source: SourceFile): OldCall[] {
  return source.calls.flatMap((call) => readCall(source, call) ?? []);
}
