import fc from "fast-check";

const PIECES = [
  ...[
    " ",
    "  ",
    "\t",
    "\n",
    "\n\n",
    "\r",
    "\r\n",
    "\0",
    "\x1b[2J",
    "\x7f",
    "\x85",
    "\xa0",
    "\u2028",
    "\ufeff",
    "\ufffd",
    "\ud800",
    "\udc00",
  ],
  ...[
    "a",
    "b",
    "word",
    "λ",
    "𝒳",
    "1",
    "0",
    "e3",
    ".",
    "-",
    "+",
    "_",
    "0x",
    "null",
    "no",
    "true",
    "~",
    ".inf",
    "2020-01-01",
  ],
  ...[
    ":",
    ": ",
    "#",
    " #",
    "- ",
    "? ",
    "---",
    "...",
    "|",
    ">",
    "!",
    "&",
    "*",
    "[",
    "]",
    "{",
    "}",
    ",",
    '"',
    "'",
    "%",
    "@",
    "`",
  ],
  ...["\\", "\\u{", "\\u{d}", "${", "<<<<<<< a", ">>>>>>> b", "=======", "⋮", "<<"],
];

/** Strings made of what YAML, editors and our own formats give a meaning to. */
export const awkwardText = fc.oneof(
  { weight: 5, arbitrary: fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => pieces.join("")) },
  fc.string({ unit: "binary" }),
);

/** What YAML holds without tags. */
export const plainData = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: "small" },
    awkwardText,
    fc.double(),
    fc.integer(),
    fc.boolean(),
    fc.constant(null),
    tie("list"),
    tie("record"),
  ),
  list: fc.array(tie("value"), { maxLength: 4 }),
  record: fc.dictionary(awkwardText, tie("value"), { maxKeys: 4, noNullPrototype: true }),
})).value;

class Point {}
class Tags extends Set {}
class Wrapped {
  constructor(readonly content: unknown) {}
  toJSON() {
    return this.content;
  }
}

const few = fc.constantFrom("", "a", "1", "a\nb", "null", "holes", "props");

/** Any kind of value, from so few parts that two random ones are often nearly the same. */
export const anyValue = fc.letrec((tie) => {
  const items = fc.array(tie("value"), { maxLength: 2 });
  const record = fc.dictionary(few, tie("value"), { maxKeys: 2, noNullPrototype: true });
  return {
    value: fc.oneof(
      { depthSize: "small" },
      fc.oneof(
        few,
        fc.constantFrom(0, -0, 1, Number.NaN, 1n, 0n, true, null, undefined, Symbol.for("a"), Symbol.for("1")),
      ),
      fc.oneof(
        fc.constantFrom(0, 1).map((time) => new Date(time)),
        fc.constantFrom("1", 1, 1n, true, -0).map(Object),
        fc.constantFrom(/a/, /a/g),
        fc
          .tuple(fc.constantFrom(Uint8Array, Int8Array, Buffer), fc.constantFrom([], [1], [1, 0]))
          .map(([type, bytes]) => type.from(bytes)),
      ),
      items,
      record,
      fc.sparseArray(tie("value"), { maxLength: 3 }),
      fc.tuple(items, record).map(([list, { "1": _, ...extra }]) => Object.assign([...list], extra)),
      fc.oneof(
        items.map((each) => new Set(each)),
        items.map((each) => new Tags(each)),
      ),
      fc.array(fc.tuple(tie("value"), tie("value")), { maxLength: 2 }).map((entries) => new Map(entries)),
      fc.oneof(
        record.map((fields) => Object.assign(new Point(), fields)),
        record.map((fields) => Object.assign(Object.create(null), fields)),
      ),
      fc.tuple(few, tie("value")).map(([message, cause]) => new Error(message, { cause })),
      tie("value").map((content) => new Wrapped(content)),
    ),
  };
}).value;
