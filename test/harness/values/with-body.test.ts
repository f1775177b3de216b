import assert from "node:assert/strict";
import { test } from "node:test";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { Window } from "happy-dom";
import { withBody } from "test-better";
import { buildTree } from "../../../src/value/build";
import { notesOnValue } from "../../../src/value/notes";
import { textOf } from "../../value/text-of";

const typed = (body, type: string) => new Response(body, { headers: { "content-type": type } });
const bodyOf = async (body, type: string) => (await withBody(typed(body, type))).body;

test("a body shows beside the fields, and the original stays readable", async () => {
  const response = typed('{"id":1}', "application/problem+json; charset=utf-8");
  const [value, text] = await Promise.all([withBody(response), response.text()]);
  assert.equal(text, '{"id":1}');
  assert.equal(textOf(value), textOf(response).replace("!Response\n", "!Response\nbody:\n  id: 1\n"));

  const request = new Request("https://a.example/", { method: "POST", body: "a=1", redirect: "manual" });
  assert.equal(textOf(await withBody(request)), textOf(request).replace("!Request\n", "!Request\nbody: a=1\n"));
  assert.equal(await request.text(), "a=1");
  const file = new File(["hi"], "a.txt", { type: "text/plain" });
  assert.equal(textOf(await withBody(Promise.resolve(file))), "!File\nbody: hi\nname: a.txt\ntype: text/plain");
});

test("JSON is data, text is text, and the rest is bytes", async () => {
  assert.deepEqual(await bodyOf('[9007199254740993, "9007199254740993", 1.5]', "application/json"), [
    9007199254740993n,
    "9007199254740993",
    1.5,
  ]);
  assert.equal(await bodyOf('{"a":1}', "text/plain"), '{"a":1}');
  assert.equal(await bodyOf("<svg/>", "image/svg+xml"), "<svg/>");
  assert.equal(await bodyOf(Uint8Array.of(0xe9), "text/html; charset=iso-8859-1"), "é");
  assert.deepEqual(await bodyOf(Uint8Array.of(0xe9), "text/html"), Buffer.of(0xe9));
  assert.deepEqual(await bodyOf(Uint8Array.of(1, 2), "application/octet-stream"), Buffer.of(1, 2));
});

test("bodies that differ print differently", async () => {
  const bodies = [null, "", '""', "null", "ok", '"ok"', "1", '"1"', "{", Uint8Array.of(0xff), Uint8Array.of(0xfe)];
  const texts = await Promise.all(bodies.map(async (body) => textOf(await withBody(typed(body, "application/json")))));
  assert.equal(new Set(texts).size, bodies.length);
});

test("any bytes, and any JSON, can be had back from the value", async () => {
  const property = fc.asyncProperty(fc.uint8Array(), fc.json(), async (bytes, json) => {
    assert.deepEqual(Buffer.from((await withBody(new Blob([bytes]))).body), Buffer.from(bytes));
    const rounded = JSON.stringify(await bodyOf(json, "application/json"), (_, each) =>
      typeof each === "bigint" ? Number(each) : each,
    );
    assert.equal(rounded, JSON.stringify(JSON.parse(json)));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test("a form's boundary and a right length are steady, and a wrong length shows", async () => {
  const post = async (name: string) => {
    const body = new FormData();
    body.set("name", name);
    return textOf(await withBody(new Request("https://a.example/", { method: "POST", body })));
  };
  assert.equal(await post("Ada"), await post("Ada"));
  assert.notEqual(await post("Ada"), await post("Bob"));
  const lengthOf = async (length: string) =>
    (await withBody(new Response("abc", { headers: { "content-length": length } }))).headers.get("content-length");
  assert.deepEqual([await lengthOf("3"), await lengthOf("4")], ["[length of body]", "4"]);
});

test("happy-dom's classes are read too", async () => {
  const window = new Window();
  assert.deepEqual((await withBody(window.Response.json({ a: 1 }))).body, { a: 1 });
  assert.equal((await withBody(new window.Blob(["hi"]))).body, "hi");
  await window.happyDOM.close();
});

test("what cannot be read is refused with the reason", async () => {
  const used = new Response("a");
  await used.text();
  await assert.rejects(withBody(used), /already read\. Call withBody first/);
  await assert.rejects(withBody(undefined), /takes a Response or Request of fetch, or a Blob, not undefined/);
  const broken = new ReadableStream({ pull: (controller) => controller.error(new Error("cut off")) });
  await assert.rejects(withBody(new Response(broken)), /cannot read the body: cut off/);
});

test("JSON texts of different values print differently, and spellings of one value alike", async () => {
  const printed = async (json: string) => textOf(await bodyOf(json, "application/json"));
  const different = [
    ...["1234567890.123456789", "1234567890.123456712", '"1234567890.123456789"', "0.1", "0.10000000000000001"],
    ...["1e400", "2e400", "1e-400", "0", "9007199254740993.0", "9007199254740992.0"],
    ...['{"a":2}', '{"a":1,"a":2}', '{"a":3,"\\u0061":2}', '{"a":[1,2]}', '{"a":{"a":1},"b":{"a":2}}'],
    ...['[{"x":"}","a":1,"a":2}]', '[{"x":"}","a":3,"a":2}]', '{"__proto__":1,"__proto__":2}', '{"__proto__":2}'],
  ];
  assert.equal(new Set(await Promise.all(different.map(printed))).size, different.length);
  for (const json of ["1500.0", "1.5e3", "15E+2", "150000e-2"]) assert.equal(await printed(json), "1500");
  assert.equal(
    await printed('{"n":1.00000000000000001,"a":1,"a":2}'),
    'a: !Repeated:Array\n  - 1\n  - 2\nn: !Decimal "1.00000000000000001"',
  );
});

test("a body that is still compressed has a note, and shows its content on request", async () => {
  for (const [coding, compress] of Object.entries({ gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync })) {
    const bytes = compress('{"a":1}');
    const response = new Response(bytes, {
      headers: { "content-type": "application/json", "content-encoding": coding },
    });
    const raw = await withBody(response);
    assert.deepEqual(raw.body, bytes);
    assert.match(notesOnValue(buildTree(raw)).join(), /compressed.*decompress: true/);
    const read = await withBody(response, { decompress: true });
    assert.deepEqual([read.body, notesOnValue(buildTree(read))], [{ a: 1 }, []]);
  }
  const plain = new Response("hi", { headers: { "content-encoding": "gzip" } });
  assert.equal((await withBody(plain, { decompress: true })).body, "hi");
});
