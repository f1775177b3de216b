// The values of libraries that land in snapshots. Each row makes a value from a number, and 1 and 2 give values that a
// user would call different.
import { once } from "node:events";
import { createServer } from "node:http";

export interface Row {
  make(n: number): unknown;
  /** What the text for 1 must hold. */
  shows: RegExp;
  /** The most lines that the text may have. The default is 12. */
  lines?: number;
  options?: object;
  /** For a value that still hides its state or spills internals, the note that its patch has. */
  note?: RegExp;
  hides?: boolean;
}

// Vue takes its document as it loads. The other libraries must not see one, or they would act as in a browser.
const { window } = new (require("jsdom").JSDOM)("");
Object.assign(globalThis, { window, document: window.document, Element: window.Element, Node: window.Node });
Object.assign(globalThis, { SVGElement: window.SVGElement });
const vue = require("vue");
const { mount } = require("@vue/test-utils");
for (const name of ["window", "document"]) Reflect.deleteProperty(globalThis, name);

function mounted(render) {
  Object.assign(globalThis, { window, document: window.document });
  const wrapper = mount({ render });
  for (const name of ["window", "document"]) Reflect.deleteProperty(globalThis, name);
  return wrapper;
}

const axios = require("axios").create({ proxy: false });
const bson = require("bson");
const immer = require("immer");
const immutable = require("immutable");
const mobx = require("mobx");
const mongoose = require("mongoose");
const pinia = require("pinia");
const preact = require("preact");
const sequelize = require("sequelize");
const sinon = require("sinon");
const valtio = { ...require("valtio/vanilla"), ...require("valtio/vanilla/utils") };

immer.enableMapSet();

export const TOKEN = "s3cret";
const headers = { Authorization: `Bearer ${TOKEN}` };
const hideToken = { redact: { ".**.Authorization": "[token]" } };
/** For a client that shows the URL and the `date` header as the data that they are. */
const hidePlace = { scrub: ["ports", "timestamps"] };

/** Serves on a new loopback port for as long as `ask` takes. */
async function served(handler, ask) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    return await ask(`http://127.0.0.1:${server.address().port}`, server);
  } finally {
    server.close();
  }
}

const answers = (n, status) => (_, response) => {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify({ n }));
};
const failure = (error) => error;

/** What a handler of Express is given, after its middleware. */
async function inExpress(n, pick) {
  let seen: unknown;
  const express = require("express");
  const app = express().use(express.json());
  app.post("/users/:id", (request, response) => {
    request.user = { n };
    response.status(200 + n).end();
    seen = pick(request, response);
  });
  await served(app, (url) => axios.post(`${url}/users/7`, { name: "Ada" }, { headers }));
  return seen;
}

const Order = mongoose.model("Order", new mongoose.Schema({ total: Number, lines: { type: Map, of: Number } }));
const database = new sequelize.Sequelize({ dialect: "postgres", dialectModule: {} });
const User = database.define("User", { age: sequelize.INTEGER });

/** Does something to a value, and gives the value. */
function after(value, change) {
  change(value);
  return value;
}

const HIDDEN = { shows: /./, hides: true };

export const TABLE: Record<string, Row> = {
  "vue: computed": {
    make: (n) => ({ double: vue.computed(() => vue.ref(2).value * (n + 1)) }),
    shows: /^double: !Ref 4$/,
  },
  "vue: a watched ref": {
    make: (n) => after(vue.ref({ n }), (ref) => vue.watchEffect(() => ref.value)),
    shows: /^!Ref\nn: 1$/,
  },
  "vue: toRefs": { make: (n) => vue.toRefs(vue.reactive({ n })), shows: /^n: !Ref 1$/ },
  "vue: reactive": { make: (n) => vue.reactive({ map: new Map([["n", vue.ref(n)]]) }), shows: /n: !Ref 1/ },
  pinia: {
    make: (n) => pinia.defineStore("count", { state: () => ({ n }), actions: { add() {} } })(pinia.createPinia()),
    shows: /^!Store\nn: 1$/,
  },
  "mobx: observables": {
    make: (n) => mobx.observable({ list: [n], map: new Map([["n", n]]), box: mobx.observable.box(n) }),
    shows: /- 1/,
  },
  "mobx: computed": { make: (n) => mobx.computed(() => n), shows: /^!Computed 1$/ },
  "preact signals": { make: (n) => require("@preact/signals-core").computed(() => n), shows: / 1$/ },
  "solid: a store": { make: (n) => require("solid-js/store").createStore({ n })[0], shows: /^n: 1$/ },
  "valtio: proxy": { make: (n) => valtio.proxy({ n }), shows: /^n: 1$/ },
  "valtio: proxyMap": { make: (n) => valtio.proxyMap([["n", n]]), shows: /n: 1/ },
  "valtio: proxySet": { make: (n) => valtio.proxySet([n]), shows: /- 1/ },
  redux: { make: (n) => require("redux").legacy_createStore(() => ({ n })), shows: /^!Store\nn: 1$/ },
  zustand: { make: (n) => require("zustand/vanilla").createStore(() => ({ n })), shows: /^!Store\nn: 1$/ },
  rxjs: { make: (n) => new (require("rxjs").BehaviorSubject)(n), shows: /value: 1/ },

  "immer: an object": { make: (n) => after(immer.createDraft({ n: 0 }), (draft) => (draft.n = n)), shows: /^n: 1$/ },
  "immer: a Map": { make: (n) => immer.createDraft(new Map()).set("n", { n }), shows: /^\S+Map\nn:\n {2}n: 1$/ },
  "immer: a Set": { make: (n) => immer.createDraft(new Set(n === 1 ? [] : [n])), shows: /^\S+Set \[\]$/ },
  "immutable: nested": { make: (n) => immutable.fromJS({ list: [n] }), shows: /list: !List\n {2}- 1/ },
  "immutable: a number or a string as key": { make: (n) => immutable.Map([[n === 1 ? 1 : "1", 0]]), shows: /^1: 0/m },
  "immutable: objects as keys": {
    make: (n) => immutable.Map(Array.from({ length: 12 }, (_, index) => [{ n: n + index }, 0])),
    shows: /\? n: 12/,
    lines: 25,
  },
  "immutable: OrderedMap": {
    make: (n) => immutable.OrderedMap(n === 1 ? { b: 0, a: 0 } : { a: 0, b: 0 }),
    shows: /b: 0\na: 0/,
  },
  "lru-cache": {
    make: (n) => new (require("lru-cache").LRUCache)({ max: 3 }).set("n", n),
    shows: /^n: 1$/m,
    lines: 35,
  },

  "sinon: a spy": {
    make: (n) => after(sinon.spy(), (spy) => n === 2 && [spy("a"), spy("b")]),
    shows: /^!mock\ncalls: \[\]$/,
  },
  "sinon: a stub": { make: (n) => after(sinon.stub().returns(n), (stub) => stub()), shows: /returned: 1/ },
  "sinon: a fake": { make: (n) => after(sinon.fake.resolves(0), (fake) => fake(n)), shows: /- 1\n.*!Promise/ },
  "sinon: one call": { make: (n) => after(sinon.spy(), (spy) => spy(n)).firstCall, shows: /^!call\nargs:\n {2}- 1$/ },
  testdouble: { ...HIDDEN, make: (n) => after(require("testdouble").func(), (fn) => fn(n)), note: /td\.explain/ },

  "axios: a response": {
    make: (n) => served(answers(n, 200), (url) => axios.get(`${url}/a`, { headers })),
    shows: /^data:\n {2}n: 1$.*method: GET.*path: \/a.*status: 200/ms,
    options: hideToken,
    lines: 20,
  },
  "axios: an error": {
    make: (n) => served(answers(n, 500), (url) => axios.get(url, { headers }).catch(failure)),
    shows: /authorization: "\[token\]".*n: 1.*status: 500/s,
    options: hideToken,
    lines: 30,
  },
  "axios: what was sent": {
    make: (n) => served(answers(0, 400), (url) => axios.post(url, { n }, { headers }).catch(failure)),
    shows: /data: .*n\\":1/,
    options: hideToken,
    lines: 30,
  },
  "axios: a form": {
    make: (n) => {
      const form = after(new FormData(), (each) => each.append("n", n));
      return served(answers(0, 400), (url) => axios.post(url, form).catch(failure));
    },
    shows: /n: "1".*boundary=\[boundary\]/s,
    lines: 30,
  },
  "axios: a broken connection": {
    make: (n) =>
      served(
        ({ socket }) => socket.destroy(),
        (url) => axios.get(`${url}/${n}`, { headers }).catch(failure),
      ),
    shows: /ECONNRESET.*path: \/1/s,
    options: hideToken,
    lines: 20,
  },
  "node-fetch": {
    make: (n) => served(answers(0, 200 + n), (url) => require("node-fetch")(url)),
    shows: /status: 201/,
    options: hidePlace,
    note: /withBody/,
    lines: 15,
  },
  superagent: {
    make: (n) => served(answers(n, 500), (url) => require("superagent").get(url).catch(failure)),
    shows: /n\\":1/,
    lines: 20,
  },
  supertest: {
    make: (n) => served(answers(n, 200), (_, server) => require("supertest")(server).get("/")),
    shows: /n\\":1/,
    lines: 15,
  },
  "express: a request": {
    make: (n) => inExpress(n, (request) => request),
    shows: /name: Ada.*method: POST.*id: "7".*user:\n {2}n: 1/s,
    options: hideToken,
    lines: 20,
  },
  "express: a response": { make: (n) => inExpress(n, (_, response) => response), shows: /statusCode: 201/ },
  koa: {
    async make(n) {
      let seen: unknown;
      const app = new (require("koa"))().use((context) => {
        context.status = 200 + n;
        seen = context.response;
      });
      await served(app.callback(), (url) => axios.get(url));
      return seen;
    },
    shows: /status: 201/,
  },
  "form-data": { make: (n) => after(new (require("form-data"))(), (form) => form.append("n", n)), shows: /- "1"/ },

  "mongoose: a document": {
    make: (n) => new Order({ _id: "a".repeat(24), total: n, lines: { tea: 2 } }),
    shows: /tea: 2\ntotal: 1/,
  },
  "mongoose: a Map": { make: (n) => new Order({ lines: { tea: n } }).lines, shows: /^\S+Map\ntea: 1$/ },
  sequelize: { make: (n) => User.build({ age: n }), shows: /age: 1/ },
  knex: {
    make: (n) => ({ query: require("knex")({ client: "pg" })("users").where({ n }) }),
    shows: /value: 1/,
    note: /at \.query: its internals show/,
    lines: 60,
  },
  "bson: ObjectId": { make: (n) => new bson.ObjectId(String(n).repeat(24)), shows: /1{24}/ },
  "bson: numbers": { make: (n) => [bson.Long.fromNumber(n), bson.Decimal128.fromString(`${n}.5`)], shows: /1\.5/ },
  zod: { make: (n) => require("zod").literal(n).safeParse(0), shows: /expected 1/, lines: 15 },

  dayjs: { make: (n) => require("dayjs")(n), shows: /00\.001Z/ },
  luxon: { make: (n) => require("luxon").DateTime.fromMillis(0, { zone: `UTC+${n}` }), shows: /\+01:00/ },
  moment: { make: (n) => [require("moment").utc(n), require("moment").duration(n, "s")], shows: /001Z.*PT1S/s },
  "temporal-polyfill": {
    make: (n) => new (require("temporal-polyfill").Temporal.PlainDate)(2020, 1, n),
    shows: /01-01/,
  },
  "decimal.js": { make: (n) => new (require("decimal.js"))(n).div(8), shows: /0\.125/ },
  "big.js": { make: (n) => require("big.js")(n).div(8), shows: /0\.125/ },
  "bignumber.js": { make: (n) => new (require("bignumber.js"))(n).div(8), shows: /0\.125/ },

  "vue test utils: a wrapper": { make: (n) => mounted(() => vue.h("b", n)), shows: /^!markup .*<b>\s+1\s+<\/b>$/s },
  "vue test utils: two roots": {
    make: (n) => mounted(() => [vue.h("hr"), vue.h("b", n)]),
    shows: /<hr \/>.*<b>\s+1/s,
  },
  "vue test utils: an element": { make: (n) => mounted(() => vue.h("p", vue.h("b", n))).find("b"), shows: /<b>\s+1/ },
  preact: { make: (n) => preact.h("p", { id: "a" }, preact.h("b", null, n)), shows: /^!markup .*id="a".*<b>\s+\{1\}/s },
  cheerio: {
    make: (n) => require("cheerio").load(`<b>${n}</b>`, null, false)("b"),
    shows: /data: "1"/,
    note: /its internals show/,
    lines: 1000,
  },
};
