import assert from "node:assert/strict";
import { test } from "node:test";
import { Installed } from "./installed";
import { SET_UPS } from "./set-ups";

const CLASSES = `class Account {
  id = 1;
  #balance = 5;
  get balance() { return this.#balance; }
  get label() { return "account " + this.id; }
}
class Cart extends EventEmitter { items = 1; }
class Store extends EventTarget { items = 1; }
class HttpError extends Error {
  #status = 404;
  get status() { return this.#status; }
}`;

/** The code of a value, and its text. */
const VALUES = {
  "new Account()": "!Account\nbalance: 5\nid: 1",
  "new Cart()": "!Cart\nitems: 1",
  "new Store()": "!Store:EventTarget\nitems: 1",
  'new HttpError("gone")': "!HttpError\nmessage: gone\nstatus: 404",
  'new AggregateError([new TypeError("a")], "b")':
    "!AggregateError\nerrors:\n  - !TypeError\n    message: a\nmessage: b",
  'new DOMException("x", "AbortError")': "!DOMException\ncode: 20\nmessage: x\nname: AbortError",
  'new CustomEvent("saved", { bubbles: true, detail: 1 })': "!CustomEvent\nbubbles: true\ndetail: 1\ntype: saved",
  'new MessageEvent("message", { data: 1 })': "!MessageEvent\ndata: 1\ntype: message",
  "new AbortController()": "!AbortController\nsignal: !AbortSignal\n  aborted: false\n  reason: !undefined",
  'new Headers([["z", "a"], ["set-cookie", "b"]])': "!Headers\nset-cookie: b\nz: a",
  'new URL("https://a.example")': "!URL https://a.example/",
  'new URLSearchParams("b=x&a=z")': "!URLSearchParams\nb: x\na: z",
  'new File(["a"], "a.txt")': '!File\nname: a.txt\nsize: 1\ntype: ""',
  'new Intl.Locale("de-DE")': "!Intl.Locale de-DE",
  'Buffer.from("ab")': "!Buffer [97, 98]",
  "new Map([[new Date(0), new Set([1n])]])": "!Map\n!Date 1970-01-01T00:00:00.000Z: !Set\n  - !bigint 1",
};

/** jsdom's window lacks these. */
const BEYOND_JSDOM = {
  'new Request("https://a.example")': "!Request\nheaders: !Headers {}\nmethod: GET\nurl: https://a.example/",
  "new Response(null, { status: 204 })": '!Response\nheaders: !Headers {}\nstatus: 204\nstatusText: ""\nurl: ""',
  "new TransformStream()":
    "!TransformStream\nreadable: !ReadableStream\n  locked: false\nwritable: !WritableStream\n  locked: false",
  "new TextEncoder()": "!TextEncoder\nencoding: utf-8",
};

const NAMES =
  /^(node:test, CommonJS|Node 2[46], type stripping, ESM|Vitest, (vmThreads|jsdom)|Jest, (swc|jsdom|babel-jest to ES5)|(Bun|Deno), TypeScript)$/;

for (const [name, setUp] of Object.entries(SET_UPS).filter(([name]) => NAMES.test(name))) {
  test(`values print alike: ${name}`, async () => {
    const load = (names: string, from: string) =>
      setUp.syntax === "import" ? `import ${names} from "${from}";` : `const ${names} = require("${from}");`;
    const values = Object.entries({ ...VALUES, ...(!name.includes("jsdom") && BEYOND_JSDOM) });
    const source = (body: string) => `${setUp.test(load)}\n${body}\n`;
    await using project = new Installed(setUp, {
      [`src/second.test${setUp.ending}`]: source('test("nothing", () => {});'),
      [`src/main.test${setUp.ending}`]: source(`${load("{ EventEmitter }", "node:events")}
${load("{ assertFileSnapshot }", "test-better")}
${CLASSES}
test("values", () => {
${values.map(([code], index) => `  assertFileSnapshot(${code}, "${index}.yaml", { format: "yaml" });`).join("\n")}
});`),
    });
    const { code, output } = await project.runTests({
      UPDATE_SNAPSHOTS: "1",
      TZ: "Asia/Kathmandu",
      LC_ALL: "tr_TR.UTF-8",
    });
    assert.equal(code, 0, output);
    assert.deepEqual(
      values.map(([code], index) => [code, project.text(`src/${index}.yaml`).trimEnd()]),
      values,
    );
  });
}
