// Prints only the main fields of Node's sockets, servers, HTTP messages and timers. Their other fields lead to the
// whole process, with its counters and raw header text.

import { isObjectLike } from "../../base/thenable";
import type { Reader } from "../reader";
import { classTag } from "../tags";
import type { Dict, Node } from "../tree";
import { lineageOf } from "./lineage";
import { type Fields, readStandIn } from "./properties";

/** The headers that describe the time and the connection, and not the message. */
const VOLATILE_HEADERS = /^(date|connection|keep-alive)$/i;
const LOOPBACK = String.raw`(?:localhost|127\.[\d.]+|\[::1?\]|0\.0\.0\.0)`;
const LOOPBACK_PORT = new RegExp(`^(${LOOPBACK}):\\d+$`);
const LOOPBACK_URL = new RegExp(`^(https?://${LOOPBACK}):\\d+`);
const BOUNDARY = /^(multipart\/.*boundary=)[^;]+/;

const steady = (header: unknown): string =>
  String(header).replace(LOOPBACK_PORT, "$1:[port]").replace(BOUNDARY, "$1[boundary]");

/** Wraps headers so that they print as `Headers`, whose names selectors match in any case. */
function headersOf(headers: Fields = {}): object {
  const entries = Object.entries(headers).flatMap(([name, value]) =>
    VOLATILE_HEADERS.test(name) ? [] : [value].flat().map((each) => [name, steady(each)]),
  );
  return Object.create({ [Symbol.toStringTag]: "Headers", [Symbol.iterator]: () => entries.values() });
}

/** Those of the named fields that are set. */
const pickSetFields = (value: Fields, ...names: string[]): Fields =>
  Object.fromEntries(names.flatMap((name) => ((value[name] ?? "") === "" ? [] : [[name, value[name]]])));

const builtIn = (module: string): Fields => process.getBuiltinModule(module) as Fields;

/** The internal properties that Node and web frameworks add to a message. */
const INTERNAL_FIELDS = /^(_.*|re[qs]|next|route|parser|statusCode|statusMessage|responseUrl|redirects)$/;

/** What middleware has put on a message, such as `body` and `user`. `blank` is a new message of the same class. */
const middlewareFields = (message: Fields, blank: object): Fields =>
  Object.fromEntries(Object.entries(message).filter(([name]) => !(name in blank) && !INTERNAL_FIELDS.test(name)));

const showIncoming = (message: Fields): Fields => ({
  ...middlewareFields(message, new (builtIn("node:http").IncomingMessage)()),
  ...pickSetFields(message, "method", "url", "statusCode"),
  headers: headersOf(message.headers),
});

const showResponse = (response: Fields): Fields => ({
  ...middlewareFields(response, new (builtIn("node:http").ServerResponse)({})),
  statusCode: response.statusCode,
  headers: headersOf(response.getHeaders()),
});

const showRequest = (request: Fields): Fields => ({
  ...pickSetFields(request, "method", "path", "protocol"),
  headers: headersOf(request.getHeaders()),
});

/** For each class, what an instance shows, and the module that exports it, if any does. */
const HANDLES = new Map<string, [show: (handle: Fields) => Fields, module?: string]>([
  ["IncomingMessage", [showIncoming, "node:http"]],
  ["ServerResponse", [showResponse, "node:http"]],
  ["ClientRequest", [showRequest, "node:http"]],
  ["Socket", [(socket) => pickSetFields(socket, "encrypted", "readyState", "remoteAddress"), "node:net"]],
  ["Server", [(server) => pickSetFields(server, "listening"), "node:net"]],
  ["ChildProcess", [(child) => pickSetFields(child, "exitCode", "signalCode", "spawnargs"), "node:child_process"]],
  ["Timeout", [(timer) => ({ delay: timer._idleTimeout, repeats: timer._repeat !== null })]],
]);

/** The name of the Node class that a value is an instance of. Names are checked first, to avoid loading modules. */
export function handleClass(value: object): string | undefined {
  if (!("_events" in value || "_idleTimeout" in value)) return undefined;
  const names = lineageOf(value).prototypes.map((prototype) => prototype.constructor?.name);
  return names.find((name) => {
    const module = HANDLES.get(name)?.[1];
    return module === undefined
      ? name === "Timeout" && "_idleTimeout" in value
      : value instanceof builtIn(module)[name];
  });
}

export function readHandle(value: object, reader: Reader): Node | undefined {
  const name = handleClass(value);
  if (name === undefined || "toJSON" in value) return undefined;
  return readStandIn(name, HANDLES.get(name)?.[0](value) ?? {}, value, reader);
}

/** The fields that describe how a response was requested, and not the response itself. */
const OF_EXCHANGE = /^(config|request|duration)$/;

/**
 * Reads the response or error of an HTTP client such as axios, which holds both Node's request and the `config` that it
 * was made from. Only the body is kept of `config`, so that a token shows once and one rule can hide it.
 */
export function readExchange(tag: string, value: Fields, names: readonly string[], reader: Reader): Dict | undefined {
  if (!names.includes("config") || !names.includes("request")) return undefined;
  // A client that follows redirects wraps the request.
  const request: unknown = value.request?._currentRequest ?? value.request;
  if (typeof request !== "object" || request === null || handleClass(request) !== "ClientRequest") return undefined;
  const withoutRequest = (owner: Fields, all: readonly string[]): Fields => {
    const fields = all.filter((name) => !OF_EXCHANGE.test(name));
    return Object.fromEntries(fields.map((name) => [name, name === "headers" ? headersOf(owner[name]) : owner[name]]));
  };
  const shown: Fields = { ...withoutRequest(value, names), request };
  if (value.config?.data !== undefined) shown.config = { data: value.config.data };
  if (value.response?.request === value.request) {
    shown.response = withoutRequest(value.response, Object.keys(value.response));
  }
  return readStandIn(tag, shown, value, reader);
}

/**
 * The response of superagent and supertest, which wraps Node's message. It shows what its `toJSON` gives, with the
 * placeholders of `scrub.timestamps()` and `scrub.ports()`, so that a snapshot which uses those stays the same.
 */
export function readWrappedResponse(value: Fields, reader: Reader): Node | undefined {
  const { res: message, toJSON } = value;
  if (typeof toJSON !== "function" || !isObjectLike(message) || handleClass(message) !== "IncomingMessage")
    return undefined;
  const json: Fields = value.toJSON();
  if (typeof json?.req?.url !== "string" || !isObjectLike(json.header)) return undefined;
  const header = "date" in json.header ? { ...json.header, date: "[timestamp]" } : json.header;
  const req = { ...json.req, url: json.req.url.replace(LOOPBACK_URL, "$1:[port]") };
  return readStandIn(classTag(value), { ...json, header, req }, value, reader);
}
