// The rules behind checks/libraries, on values that need no package.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, get } from "node:http";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { createElement } from "react";
import { buildTree } from "../../src/value/build";
import { notesOnValue } from "../../src/value/notes";
import { textOf } from "./text-of";

const notes = (value) => notesOnValue(buildTree(value)).join("\n");

test("Node's HTTP messages show their main fields, and one rule hides a header in any case", async () => {
  let served: unknown;
  const server = createServer((request, response) => {
    request.user = "ada";
    response.setHeader("Set-Cookie", ["a=1", "b=2"]).end();
    served = { request, response };
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const request = get(`http://127.0.0.1:${server.address().port}/a?b`, {
    agent: false,
    headers: { Authorization: "s" },
  });
  const [response] = await once(request, "response");
  const print = (value) => textOf(value, { redact: { ".**.Authorization": "hidden" } }).split("\n");
  const texts = { served: print(served), request: print(request), rest: print([response.socket, server]) };
  server.close();
  response.resume();
  const headers = ["headers: !Headers", "  authorization: hidden", "  host: 127.0.0.1:[port]", "method: GET"];
  assert.deepEqual(texts, {
    served: [
      "request: !IncomingMessage",
      ...[...headers, "url: /a?b", "user: ada"].map((line) => `  ${line}`),
      "response: !ServerResponse",
      "  headers: !Headers:pairs",
      "    - set-cookie: a=1",
      "    - set-cookie: b=2",
      "  statusCode: 200",
    ],
    request: ["!ClientRequest", ...headers, "path: /a?b", 'protocol: "http:"'],
    rest: ["- !Socket", "  readyState: open", '  remoteAddress: "127.0.0.1"', "- !Server", "  listening: true"],
  });
});

test("a class that only shares its name with one of Node's shows its own fields", () => {
  class Socket extends require("node:events") {
    room = "lobby";
  }
  assert.equal(textOf(new Socket()), "!Socket\nroom: lobby");
  assert.equal(textOf({ config: { a: 1 }, request: {} }), "config:\n  a: 1\nrequest: {}");
});

test("a collection that keeps its entries out of sight shows what it iterates", () => {
  const entries = new Map([["a", 1]]);
  class Draft extends Map {
    get size() {
      return entries.size;
    }
    [Symbol.iterator]() {
      return entries.entries();
    }
  }
  assert.equal(textOf(new Draft()), "!Draft:Map\na: 1");
  const closure = { has: () => true, [Symbol.iterator]: () => entries.keys() };
  assert.equal(textOf(Object.defineProperty(closure, "size", { value: 1 })), "!Collection\n- a");
  assert.equal(textOf({ getState: () => ({ a: 1 }), subscribe() {} }), "!Store\na: 1");
});

test("a serializer gets Jest's arguments however it names them", () => {
  const inner = (value, config, indentation, depth, refs, printer) =>
    `Box ${printer(value.box, config, indentation, depth, refs)}`;
  for (const serialize of [
    (value, ...rest) => inner(value, ...rest),
    (value, config = {}, ...rest) => inner(value, config, ...rest),
    new Function("inner", "return function (value) { return inner.apply(this, arguments) }")(inner),
    ((value, ...rest) => inner(value, ...rest)).bind(null),
  ]) {
    assert.equal(textOf({ box: "x" }, { serializers: [{ test: (value) => value?.box, serialize }] }), 'Box "x"');
  }
});

test("a string that a Jest serializer cleans prints as one that came clean", () => {
  const cleaning = (clean) => ({
    serializers: [
      {
        test: (value) => typeof value === "string" && clean(value) !== value,
        print: (value, print) => print(clean(value)),
      },
    ],
  });
  for (const [clean, text] of [
    [stripVTControlCharacters, "\x1b[32mready\x1b[39m"],
    [(text) => text.replaceAll("\r", ""), "a\r\nb"],
    [(text) => text.replaceAll("\\", "/"), "a\\b"],
  ]) {
    for (const place of [(text) => text, (text) => ({ text }), (title) => createElement("a", { title })]) {
      assert.equal(textOf(place(text), cleaning(clean)), textOf(place(clean(text))));
    }
  }
  // A placeholder never comes by itself, so its stored text was steady, and stays.
  const placeholder = cleaning((text) => text.replace("/home", "<HOME>"));
  assert.equal(textOf("/home/a", placeholder), '"<HOME>/a"');
});

test("a note says where a value hides its state or spills internals, and what to do", () => {
  class Counter {
    name = "a";
    #count = 0;
    add() {
      return ++this.#count;
    }
  }
  assert.match(notes({ reply: new Response("a") }), /^the Response at \.reply: its body is left out.*withBody/);
  assert.match(notes([new Counter(), new Counter()]), /^the Counter at \[0\]: no getter shows.*serializer$/);
  assert.match(notes({ seen: new WeakSet() }), /at \.seen: its entries cannot be read/);
  assert.match(notes({ add() {}, remove() {}, count() {} }), /^the object: it has only functions/);
  class Observable {
    produce = () => 1;
    subscribe() {}
  }
  for (const value of [new Observable(), { get() {}, set() {} }, { *[Symbol.iterator]() {} }]) {
    assert.match(notes(value), /: it has only functions/);
  }
  assert.match(notes(new (require("node:stream").PassThrough)()), /its internals show/);
  class User {
    _name = "Ada";
    friends = [this];
  }
  assert.equal(notes([new Response(null), new User(), new Date(), new Map([[1, {}]]), { onClick() {} }]), "");
});
