import assert from "node:assert/strict";
import { mock, test } from "node:test";
import fc from "fast-check";
import { Window } from "happy-dom";
import { JSDOM } from "jsdom";
import { Fragment, createElement as h, lazy, memo, StrictMode } from "react";
import { scrub } from "test-better";
import { parse } from "yaml";
import { captureValue } from "../../src/snapshot/capture";
import { checkOptions } from "../../src/snapshot/settings/options";
import { tempProject } from "../project/temp-project";

const print = (value, options = {}) => captureValue(value, checkOptions(options), undefined, "/").text;
const markup = (value, options = {}) => parse(print(value, options), { logLevel: "silent" });
const lines = (...all) => all.join("\n");

const windows = { jsdom: new JSDOM().window, "happy-dom": new Window() };

for (const [name, window] of Object.entries(windows)) {
  const { document } = window;
  const dom = (html) => Object.assign(document.createElement("div"), { innerHTML: html }).firstChild;

  test(`${name}: events, styles and a half-ticked box show their state`, () => {
    const event = new window.CustomEvent("saved", { bubbles: true, detail: { id: 1 } });
    assert.equal(print(event), "!CustomEvent\nbubbles: true\ndetail:\n  id: 1\ntype: saved");
    assert.match(print(new window.KeyboardEvent("keydown", { key: "a" })), /^key: a$/m);
    assert.equal(print(dom('<b style="color: red"></b>').style), '!CSSStyleDeclaration "color: red;"');
    assert.match(print(Object.assign(dom('<input type="checkbox">'), { indeterminate: true })), /\.indeterminate/);
  });

  test(`${name}: files, headers and form data print as the runtime's own`, () => {
    const form = new window.FormData();
    form.append("a", new window.File(["x"], "a.txt"));
    assert.equal(print(form), '!FormData\na: !File\n  name: a.txt\n  size: 1\n  type: ""');
    assert.equal(print(new window.Headers({ "X-A": "b" })), "!Headers\nx-a: b");
  });

  test(`${name}: nodes print as markup, at the top and nested`, () => {
    const link = dom(`<a title="t" href="/x">a &lt; b <br><!-- note --></a>`);
    const text = lines("<a", '  href="/x"', '  title="t"', ">", '  {"a < b "}', "  <br />", "  <!-- note -->", "</a>");
    assert.equal(print(link), `!markup |-\n${text.replace(/^/gm, "  ")}`);
    assert.deepEqual(markup({ links: [link] }), { links: [text] });
    assert.equal(print(dom("<p><br><hr></p>").childNodes), "!NodeList\n- !markup <br />");
    assert.equal(print(dom("<b><br></b>").children), "!HTMLCollection\n- !markup <br />");
    assert.equal(print(dom('<b class="x y"></b>').classList), "!DOMTokenList\n- x\n- y");
    assert.equal(print(dom('<b data-a-b="c"></b>').dataset), "!DOMStringMap\naB: c");
    assert.equal(print(link.attributes), "!NamedNodeMap\ntitle: t\nhref: /x");
    assert.equal(print(document.createDocumentFragment()), "!markup <DocumentFragment />");
    assert.equal(
      markup(document),
      lines("<Document>", "  <html>", "    <head />", "    <body />", "  </html>", "</Document>"),
    );
    assert.equal(print({ view: window }), "view: !Window");
  });

  test(`${name}: templates, shadow roots and the case of SVG names show`, () => {
    assert.equal(markup(dom("<template><br></template>")), lines("<template>", "  <br />", "</template>"));
    assert.equal(markup(dom("<svg><clipPath></clipPath></svg>")), lines("<svg>", "  <clipPath />", "</svg>"));
    const host = dom("<x-card></x-card>");
    host.attachShadow({ mode: "open" }).innerHTML = "in";
    assert.equal(markup(host), lines("<x-card>", "  <ShadowRoot>", "    in", "  </ShadowRoot>", "</x-card>"));
  });

  test(`${name}: what was entered in a form shows, and nothing before that`, () => {
    const types = ["text", "checkbox", "radio", "range", "color", "file", "submit", "number", "date"];
    const inputs = types.map((type) => `<input type="${type}">`).join("");
    const form = dom(
      `<form>${inputs}<textarea>a</textarea><select><option>a</option><option>b</option></select></form>`,
    );
    const state = () => markup(form).match(/\.\w+=.*/g);
    assert.equal(state(), null);
    form.querySelector("input").value = "Ada";
    form.querySelector("[type=checkbox]").checked = true;
    form.querySelector("textarea").value = "b";
    form.querySelector("select").value = "b";
    assert.deepEqual(state(), ['.value="Ada"', ".checked={true}", '.value="b"', ".selected={true}"]);
  });
}

test("different trees print differently, and alike in both DOMs", () => {
  const pieces = ["a", " ", "\n", "\\", "n", '"', " +", "<", "&lt;", "{", "}", "<b />", "-->"];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 3 });
  const child = fc.tuple(fc.constantFrom("createTextNode", "createComment"), text);
  const trees = fc.sample(fc.tuple(fc.option(text, { freq: 2 }), fc.array(child, { maxLength: 2 })), {
    seed: 1,
    numRuns: 1500,
  });
  const seen = new Map();
  for (const tree of trees) {
    const [first, second] = Object.values(windows).map(({ document }) => {
      const element = document.createElement("p");
      if (tree[0] !== null) element.setAttribute("title", tree[0]);
      for (const [make, data] of tree[1]) element.append(document[make](data));
      return print(element);
    });
    assert.equal(first, second);
    assert.deepEqual(seen.get(first) ?? tree, tree);
    assert.match(first, /^!markup (\|-\n|<p \/>$)/);
    seen.set(first, tree);
  }
});

test("React elements print as markup", () => {
  const Card = () => null;
  const element = h(
    StrictMode,
    null,
    h(
      Card,
      { key: "k", icon: h("i"), onClick() {}, size: 2, style: { top: 0 }, gone: undefined },
      "Hi, ",
      [1],
      null,
      false,
    ),
    h(Fragment, null, h(memo(Card)), h(lazy(async () => ({ default: Card })))),
  );
  assert.equal(
    markup(element),
    `<React.StrictMode>
  <Card
    icon={<i />}
    key="k"
    onClick={function("onClick")}
    size={2}
    style={
      {
        top: 0,
      }
    }
  >
    {"Hi, "}
    {1}
  </Card>
  <React.Fragment>
    <Memo(Card) />
    <React.Lazy />
  </React.Fragment>
</React.StrictMode>`,
  );
});

test("values that only look like an element print differently", () => {
  const failure = (code) => h("p", { error: Object.assign(new Error("no"), { code }) });
  const values = [
    h("br"),
    "<br />",
    { type: "br", props: {} },
    h("p", null, 1),
    h("p", null, "1"),
    h("p", null, "{1}"),
  ];
  const texts = [...values, failure(1), failure(2)].map((value) => print([value]));
  assert.equal(new Set(texts).size, texts.length);
});

test("a cycle through a prop ends, and a prop that cannot be read is an error with its path", () => {
  const box = {};
  box.element = h("p", { box });
  assert.match(print(box), /box=\{<cycle /);
  const broken = h("p", null, h("b", { data: { later: Promise.resolve() } }));
  assert.throws(() => print({ view: broken }), /element at \.view, the value at \.later is a promise/);
  assert.equal(print({ view: broken }, { redact: { ".view": "[view]" } }), 'view: "[view]"');
});

test("a deep mock prints the members that were called, and not those that were only read", () => {
  const deep = (id: number) => {
    const user = Object.assign(mock.fn(), { remove: mock.fn((_id: number) => {}), find: mock.fn() });
    user.remove(id);
    return Object.assign(mock.fn(), { user, post: mock.fn() });
  };
  const lines = ["!mock", "calls: []", "!prop user: !mock", "  calls: []", "  !prop remove: !mock", "    calls:"];
  assert.equal(print(deep(1)), [...lines, "      - args:", "          - 1"].join("\n"));
  assert.notEqual(print(deep(2)), print(deep(1)));
});

test("a mock function prints its calls", () => {
  const fn = mock.fn((x) => x);
  assert.equal(print(fn), "!mock\ncalls: []");
  fn("secret");
  assert.equal(
    print(fn, { redact: { ".calls[].returned": 0 } }),
    "!mock\ncalls:\n  - args:\n      - secret\n    returned: 0",
  );
  assert.match(markup(h("a", { onClick: fn })), /onClick=\{\s+mock \{\s+calls: \[\s+\{\s+args: \[\s+"secret"/);
});

// As Jest's documentation has them: one with `serialize`, one with the older `print`.
const boxed = {
  test: (value) => value?.box !== undefined,
  serialize: (value, config, indentation, depth, refs, printer) =>
    `Box ${printer(value.box, config, indentation, depth, refs)}`,
};
const wrapped = {
  test: (value) => value?.wrap !== undefined,
  print: (value, print, indent) => `wrap\n${indent(print(value.wrap))}`,
};

test("Jest's serializers work at the top, nested, in each other and in markup", () => {
  const options = {
    serializers: [boxed, wrapped, { test: (value) => value?.cents, serialize: ({ cents }) => ({ cents: cents + 1 }) }],
  };
  assert.equal(print({ box: { a: [1] } }, options), 'Box {\n  "a": [\n    1,\n  ],\n}');
  assert.equal(print({ list: [{ box: "x" }] }, options), 'list:\n  - Box "x"');
  assert.equal(print({ wrap: { box: h("br") } }, options), "wrap\n  Box <br />");
  assert.equal(print({ box: { cents: 1 } }, options), 'Box {\n  "cents": 2,\n}');
  assert.equal(markup(h("p", { a: { box: 1 } }), options), "<p\n  a={Box 1}\n/>");
  assert.equal(
    print([new Date()], { serializers: [{ test: (value) => value instanceof Date, serialize: () => 0 }] }),
    "- 0",
  );
  const fails = { test: (value) => value === 1, print: () => assert.fail("broken") };
  assert.throws(() => print({ a: 1 }, { serializers: [fails] }), /the serializer at \.a threw: broken/);
});

test("scrubbers apply to markup, mocks and what a serializer gives", () => {
  const id = "123e4567-e89b-42d3-a456-426614174000";
  const node = windows.jsdom.document.createElement("p");
  node.id = id;
  node.textContent = `\x1b[1mline\n${id} `;
  const fn = mock.fn();
  fn(id);
  const options = { scrub: [scrub.ansi(), scrub.uuids({ numbered: true })], serializers: [boxed] };
  const text = print([node, h("p", { id }), fn, { box: id }], options);
  assert.equal(text.match(/\[uuid-1\]/g).length, 5);
  assert.doesNotMatch(text, /123e|\[1m/);
});

test("one value prints alike under each runner, and only markup loads pretty-format", async () => {
  const body = (fn) => `
    test("prints", () => {
      const fn = ${fn}(function (x) { if (x === 2) throw new Error("two"); return x === 3 ? Promise.resolve() : x; });
      fn(1), fn(), fn(3), new fn(4);
      try { fn(2) } catch {}
      assertFileSnapshot({ fn, element: createElement("br") }, "expected.yaml");
    });`;
  const imports = `const { assertFileSnapshot } = require("test-better"), { createElement } = require("react");`;
  await using project = await tempProject({
    "jest.test.js": imports + body("jest.fn"),
    "vitest.test.js": imports + body("vi.fn"),
    "node.js": `${imports} const { test, mock } = require("node:test"); ${body("mock.fn")}`,
    "plain.js": `require("test-better").assertInlineSnapshot({ type: 1, props: new Map() }, "props: !Map {}\\ntype: 1");
      console.log(Object.keys(require.cache).some((file) => file.includes("pretty-format")));`,
    "expected.yaml": `element: !markup <br />
fn: !mock
  calls:
    - args:
        - 1
      returned: 1
    - args: []
    - args:
        - 3
      returned: !Promise
    - args:
        - 4
    - args:
        - 2
      threw: !Error
        message: two
`,
  });
  project.link("react");
  for (const { code, output } of [
    await project.runner("jest", ["jest.test.js"]),
    await project.runner("vitest", ["--globals", "vitest.test.js"]),
    await project.node("node.js"),
  ]) {
    assert.equal(code, 0, output);
  }
  assert.equal((await project.node("plain.js")).output, "false\n");
});
