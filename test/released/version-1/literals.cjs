// Literals of every form.
const { assertInlineSnapshot, check, inlineSnapshot } = require("test-better");

assertInlineSnapshot(1, `1`);
assertInlineSnapshot("", ``);
assertInlineSnapshot({ a: [1, { b: new Date(0) }] }, `
  a:
    - 1
    - b: !Date 1970-01-01T00:00:00.000Z
`);
assertInlineSnapshot("a `tick`, a \\ and ${this}\r\na blank \n\n", `
  a \`tick\`, a \\ and \${this}\r
  a blank\x20


`);
assertInlineSnapshot("  every line\n  is indented", `
  ⋮  every line
  ⋮  is indented
`);
assertInlineSnapshot("5,00\u00a0€ // @vitest" + "-environment jsdom", `5,00 € // \x40vitest-environment jsdom`);
assertInlineSnapshot({ id: Math.random() }, { redact: { ".id": "[id]" }, format: "json" }, `
  {
    "id": "[id]"
  }
`);
check(new Set([1])).matchesInlineSnapshot(`
  !Set
  - 1
`);
inlineSnapshot(`- true`).assert([true]);
