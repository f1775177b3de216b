// The test files that every set-up runs.
import { markedSource } from "../../test/project/marked-source";
import type { SetUp } from "./set-ups";

const TYPES = `⟨
interface Shape {
  sides: number;
  name?: string;
}
type Pair<T> = [
  T,
  T,
];
type Register = (title: string, body: (t?: any) => any) => unknown;
export type Unused = Pair<Shape> | Register;
⟩`;

const main = (imports: string, { awaitsApart }: SetUp) => `${imports}
${TYPES}
class Point {
  x⟨: number⟩;
  constructor(x⟨: number⟩) {
    this.x = x;
  }
}
const doubles = (n⟨: number⟩, expected⟨: tb.Snapshot⟩) => expected.assert(n * 2);
const pause = () => new Promise((resolve) => setTimeout(resolve, 1));
const changed = process.env.CHANGED === "1";

${imports.includes("afterAll") ? "tb.cleanUpFixtures(afterAll);" : ""}
const log = (line⟨: string⟩) => process.getBuiltinModule("node:fs").appendFileSync("fixture.log", line + "\\n");
const server = tb.fixture("server", (cleanup) => {
  log("started");
  cleanup(async () => {
    await pause();
    log("stopped");
  });
  return 80;
}, { scope: "file" });

assertInlineSnapshot("top"«, ´top´»);

test("several calls on a line", () => {
  const k⟨: Pair<string>⟩ = ["ñ𝒳", "名前😀"];\tassertInlineSnapshot(k[0], «"öld𝒴"¦´ñ𝒳´»); assertInlineSnapshot(2«, ´2´»); assertInlineSnapshot(3«, ´3´»);
  assertInlineSnapshot(4«, ´4´»); assertInlineSnapshot(5, "5"); assertInlineSnapshot(6«, ´6´»);
  assertInlineSnapshot((assertInlineSnapshot("inner"«, ´inner´»), "outer")«, ´outer´»);
});

test("aliases", () => {
  same(7«, ´7´»); tb.assertInlineSnapshot(8«, ´8´»); tb["assertInlineSnapshot"](9«, ´9´»);
  const { assertInlineSnapshot: local } = tb;
  local(10«, ´10´»); local?.(11«, ´11´»); (local⟨ as typeof same⟩)(12«, ´12´»);
});

test("calls over several lines", async () => {
  await pause();
  assertInlineSnapshot(
    { sides: 3 }⟨ satisfies Shape⟩,
    { format: "json" },
    «"old"¦´
      {
        "sides": 3
      }
    ´»,
  );
  tb
    .assertInlineSnapshot(13«, ´13´»);
  assertInlineSnapshot(await pause().then(() => 14)«, ´14´»);${awaitsApart ? "\n " : ""} assertInlineSnapshot(await pause().then(() => 15)«, ´15´»);
  for (const n of [16, 16]) assertInlineSnapshot(n«, ´16´»);
});

test("snapshot values", () => {
  doubles(10, inlineSnapshot(«´20´»)); doubles(11, inlineSnapshot(«´22´»));
  const rows⟨: Array<[number, tb.Snapshot]>⟩ = [
    [12, inlineSnapshot(«´24´»)],
    [13, tb.inlineSnapshot(«"0"¦´26´»)],
    [14, tb.namedSnapshot("doubled")],
  ];
  for (const [n, expected] of rows) doubles(n, expected);
});

test("a chain", () => {
  check({ id: 17, tags: ["ñ"] })
    .satisfies(tb.anything())
    .matchesInlineSnapshot(«´
      id: 17
      tags:
        - ñ
    ´»)
    .map((user) => user.id)
    .matchesInlineSnapshot(«´17´»);
  check(18).matchesInlineSnapshot(«´18´»).map(String).map((text) => text.length).matchesInlineSnapshot(«"0"¦´2´»);
});

for (const title of ["a fixture", "the same fixture"]) {
  test(title, tb.withFixtures({ server }, ({ server }) => {
    log("used");
    assertInlineSnapshot(server«, ´80´»);
  }));
}

contract(test);

test("values", () => {
  const values = {
    bytes: new Uint8Array([1, 2]),
    date: new Date(0),
    error: Object.assign(new TypeError("bad", { cause: new Error("root") }), { code: "E_BAD" }),
    errors: new AggregateError([new RangeError("far")], "many"),
    headers: new Headers({ "X-B": "2", a: "1" }),
    map: new Map([["k", new Set([1])]]),
    pattern: /a+/gi,
    point: new Point(1),
    query: new URLSearchParams("a=1&a=2"),
    url: new URL("https://example.com/a?b=1"),
  };
  tb.assertSnapshot(values, "values");
  tb.assertFileSnapshot("<p>hi</p>\\n", "page.html");
});

test("a snapshot that can change", () => {
  assertInlineSnapshot({ plan: changed ? "pro" : "free" }«, ´plan: free´»);
});

test("a check that can fail", () => {
  const port⟨: number⟩ = changed ? 9090 : 8080;
  check("𝒳").satisfies(tb.eq("𝒳")); check(port)
    .satisfies(tb.ne(0))
    .satisfies(tb.eq(8080));
});

test("a pass formats no stack", () => {
  const hook = Error.prepareStackTrace;
  let formatted = 0;
  Error.prepareStackTrace = () => String(++formatted);
  try {
    assertInlineSnapshot(19, "19");
    inlineSnapshot("20").assert(20);
    check(21).satisfies(tb.eq(21)).matchesInlineSnapshot("21");
  } finally {
    Error.prepareStackTrace = hook;
  }
  if (process.env.CI) check(formatted).satisfies(tb.eq(0));
});
`;

const contract = (imports: string, esm: boolean) => `${imports}
${TYPES}
${esm ? "export function contract" : "exports.contract = function "}(test⟨: Register⟩) {
  test("the shared suite", () => {
    assertInlineSnapshot("shared"«, ´shared´»);
    assertSnapshot("shared by name", "shared");
  });
}
`;

const savedOnWindows = (text: string) => `\ufeff${text.replaceAll("\n", "\r\n")}`;

/** Writes an import in the set-up's syntax. */
export const loader =
  ({ syntax }: SetUp) =>
  (names: string, from: string) =>
    syntax === "import"
      ? `import ${names} from "${from}";`
      : `const ${names.replace("* as ", "").replace(" as ", ": ")} = require("${from}");`;

/** The files by name, each before and after `tb accept`. */
export function fixture(setUp: SetUp) {
  const { ending, syntax, test, importEnding = "" } = setUp;
  const typescript = /tsx?$/.test(ending);
  const esm = syntax === "import";
  const load = loader(setUp);
  const common = [test(load), load("{ contract }", `./contract${importEnding}`)];
  const names = "{ assertInlineSnapshot, assertInlineSnapshot as same, check, inlineSnapshot }";
  const imports = [...common, load(names, "test-better"), load("* as tb", "test-better")].join("\n");
  const files = {
    [`main.test${ending}`]: main(imports, setUp),
    [`second.test${ending}`]: `${common.join("\n")}\n\ncontract(test);\n`,
    [`contract${ending}`]: savedOnWindows(
      contract(load("{ assertInlineSnapshot, assertSnapshot }", "test-better"), esm),
    ),
  };
  return Object.entries(files).map(([name, text]) => ({ name, ...markedSource(text, typescript) }));
}

const stored = (source: string, name: string, format: string, body: string) =>
  `---\nsource: ${source}\nname: ${name}\nformat: ${format}\n---\n${body}\n`;

const VALUES = `bytes: !Uint8Array [1, 2]
date: !Date 1970-01-01T00:00:00.000Z
error: !TypeError
  cause: !Error
    message: root
  code: E_BAD
  message: bad
errors: !AggregateError
  errors:
    - !RangeError
      message: far
  message: many
headers: !Headers
  a: "1"
  x-b: "2"
map: !Map
  k: !Set
    - 1
pattern: !RegExp /a+/gi
point: !Point
  x: 1
query: !URLSearchParams:pairs
  - a: "1"
  - a: "2"
url: !URL https://example.com/a?b=1`;

/** The snapshot files that the fixture must leave, the same under every set-up. */
export function snapshotFiles({ ending }: SetUp) {
  return {
    "__snapshots__/contract__shared.snap.txt": stored(`contract${ending}`, "shared", "text", "shared by name"),
    "__snapshots__/main.test__doubled.snap.txt": stored(`main.test${ending}`, "doubled", "yaml", "28"),
    "__snapshots__/main.test__values.snap.txt": stored(`main.test${ending}`, "values", "yaml", VALUES),
    "page.html": "<p>hi</p>\n",
  };
}
