import type { Reader } from "../reader";
import { retag } from "../tags";
import { atom, dict, isPrimitive, type Node } from "../tree";
import { withEntryProperties } from "./collections";
import { extraProperties } from "./properties";

/** One call of a mock function, in the same form for every runner. */
export interface MockCall {
  args: unknown[];
  returned?: unknown;
  threw?: unknown;
}

interface JestMock {
  calls: unknown[][];
  results?: Array<{ type: string; value: unknown } | undefined>;
  instances?: unknown[];
}

interface NodeMock {
  callCount: unknown;
  calls: Array<{ arguments: unknown[]; error: unknown; result: unknown; target: unknown }>;
}

interface SinonCall {
  args: unknown[];
  exception: unknown;
  returnValue: unknown;
  calledWithNew(): boolean;
}

const sinonCall = (call: SinonCall): MockCall =>
  mockCall(call.args, call.exception, call.calledWithNew() ? undefined : call.returnValue);

function mockCall(args: unknown[], threw: unknown, returned: unknown): MockCall {
  return { args: [...args], ...(threw === undefined ? returned !== undefined && { returned } : { threw }) };
}

/**
 * The calls of a mock function of Jest, Vitest, Bun, node:test or Sinon. They disagree on a mock's name and on what
 * `new` returns, so those are left out.
 */
export function mockCalls(value: unknown): MockCall[] | undefined {
  if (typeof value !== "function") return undefined;
  if ("isSinonProxy" in value && "getCalls" in value && typeof value.getCalls === "function") {
    return value.getCalls().map(sinonCall);
  }
  const { _isMockFunction: isJestMock, mock } = value as { _isMockFunction?: unknown; mock?: JestMock | NodeMock };
  if (!Array.isArray(mock?.calls)) return undefined;
  if ("callCount" in mock) {
    return mock.calls.map((call) => mockCall(call.arguments, call.error, call.target ? undefined : call.result));
  }
  if (isJestMock !== true) return undefined;
  return mock.calls.map((args, index) => {
    const { type, value: outcome } = mock.results?.[index] ?? {};
    if (type === "throw") return mockCall(args, outcome, undefined);
    const isNew = Object.prototype.isPrototypeOf.call(value.prototype ?? {}, mock.instances?.[index] as object);
    return mockCall(args, undefined, isNew ? undefined : outcome);
  });
}

/** Promises in a mock's calls are not an error, since the test has no way to await them. */
function allowPromises(node: Node): Node {
  if (isPrimitive(node)) return node;
  if (node.kind === "atom") return node.tag === "Promise" ? atom(node.tag, undefined, node.source) : node;
  return node.kind === "list"
    ? { ...node, items: node.items.map(allowPromises) }
    : { ...node, values: node.values.map(allowPromises) };
}

/**
 * The properties of a mock that lead to a mock that was called. The others are left out, because a deep mock creates a
 * property whenever one is read.
 */
function calledMembers(mock: object, seen = new Set<object>()): string[] {
  seen.add(mock);
  const members = Object.entries(Object.getOwnPropertyDescriptors(mock)).filter(([, { enumerable, value }]) => {
    const calls = enumerable && !seen.has(value) ? mockCalls(value) : undefined;
    return calls !== undefined && (calls.length > 0 || calledMembers(value, seen).length > 0);
  });
  return members.map(([name]) => name);
}

export function readMock(value: object, reader: Reader): Node | undefined {
  const calls = mockCalls(value);
  if (calls === undefined) return undefined;
  const own = dict("mock", ["calls"], [allowPromises(reader.child(calls, "calls"))], false, value);
  return withEntryProperties(own, extraProperties(value, reader, calledMembers(value), []));
}

/** Reads one call of a Sinon spy, such as `spy.firstCall`, without its counter and stack. */
export function readMockCall(value: object, reader: Reader): Node | undefined {
  if (!("callId" in value)) return undefined;
  return retag(allowPromises(reader.read(sinonCall(value as object as SinonCall))), "call", value);
}
