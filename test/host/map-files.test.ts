// Every form of source map that ECMA-426 allows leads to the source, and compiled output is never edited.
import assert from "node:assert/strict";
import { test } from "node:test";
import { markedSource } from "../project/marked-source";
import { tempProject } from "../project/temp-project";
import { transpile } from "../project/transpile";

const source = markedSource(`type Unused = 1;
type Also = 2;
const { assertInlineSnapshot } = require("test-better");
assertInlineSnapshot(1 as Unused«, ´1´»);
`);

interface Form {
  /** What follows the code. `URL` stands for the name of the map's file. */
  tail?: string | ((json: string) => string);
  head?: string;
  map?: (map: Record<string, unknown>, name: string) => object;
  prefix?: string;
}

const FOLLOWED: Record<string, Form> = {
  "comments-after": { tail: "//# sourceMappingURL=URL\n// it's `built`\n/* two\nlines */\n" },
  "code-after": { tail: "//# sourceMappingURL=URL\nvoid 0;\n" },
  "same-line": { tail: "void 0; //# sourceMappingURL=URL" },
  block: { tail: "/*# sourceMappingURL=URL */\n" },
  "at-sign": { tail: "//@ sourceMappingURL=URL\r\n" },
  "no-blank": { tail: "//#sourceMappingURL=URL?v=1\n" },
  "last-wins": { tail: "//# sourceMappingURL=other.map\n//# sourceMappingURL=URL\n" },
  "plain-data": { tail: (json) => `//# sourceMappingURL=data:application/json,${encodeURIComponent(json)}\n` },
  guarded: { prefix: ")]}'\n" },
  "null-source": { map: (map) => ({ ...map, sources: [...(map.sources as []), null], sourceRoot: null }) },
  "no-source-at-end": { map: (map) => ({ ...map, mappings: `${(map.mappings as string).replace(/;$/, "")},gC` }) },
  sections: {
    head: "void 0;\nvoid 0;\n",
    map: (map) => ({
      version: 3,
      sections: [
        { offset: { line: 0, column: 0 }, map: { version: 3, sources: ["../src/else.ts"], mappings: "AAAA" } },
        { offset: { line: 2, column: 0 }, map },
      ],
    }),
  },
  "root-slash": { map: (map, name) => ({ ...map, sourceRoot: "/", sources: [`${name}.ts`] }) },
  "root-web": { map: (map, name) => ({ ...map, sourceRoot: "https://example.com/app", sources: [`${name}.ts`] }) },
  "root-bare": { map: (map, name) => ({ ...map, sourceRoot: "../src", sources: [`/${name}.ts`] }) },
};

const LOST: Record<string, Form> = {
  "missing-map": { tail: "//# sourceMappingURL=gone.map\n// built\n" },
  "missing-source": { map: (map) => ({ ...map, sources: ["../gone.ts"] }) },
  "wrong-root": { map: (map) => ({ ...map, sourceRoot: "/served", sources: ["gone.ts"] }) },
};

function filesOf(name: string, { tail = "//# sourceMappingURL=URL\n", head = "", map, prefix = "" }: Form) {
  const built = transpile(source.before, `../src/${name}.ts`, "full");
  const json = JSON.stringify(map?.(built.map, name) ?? built.map);
  const comment = typeof tail === "string" ? tail.replace("=URL", `=${name}.json`) : tail(json);
  // No rule of thumb takes this folder for a compiler's.
  return {
    [`src/${name}.ts`]: source.before,
    [`js/${name}.js`]: head + built.code + comment,
    [`js/${name}.json`]: prefix + json,
  };
}

for (const NODE_OPTIONS of ["", "--enable-source-maps"]) {
  test(`the source is patched, or the cause is named ${NODE_OPTIONS}`, async () => {
    const forms = Object.entries({ ...FOLLOWED, ...LOST });
    const byHand = markedSource(
      'require("test-better").assertInlineSnapshot(1«, ´1´»);\nconst text = `\n//# sourceMappingURL=js/block.json\n`;\n',
    );
    await using project = await tempProject({
      ...Object.assign({}, ...forms.map(([name, form]) => filesOf(name, form))),
      "by-hand.js": byHand.before,
      "all.js": `${forms.map(([name]) => `try { require("./js/${name}.js"); } catch (error) { console.log(error.message); }\n`).join("")}require("./by-hand.js");`,
    });
    const { output } = await project.node("all.js", { UPDATE_SNAPSHOTS: "pending", NODE_OPTIONS });
    await project.tb("accept");
    for (const name of Object.keys(FOLLOWED)) assert.equal(project.read(`src/${name}.ts`), source.after, name + output);
    assert.equal(project.read("by-hand.js"), byHand.after, output);
    assert.doesNotMatch(project.changes(), /^changed js/m);
    assert.match(output, /no source map that can be read/);
    assert.match(output, /does not lead to one source file on this disk: build again/);
    assert.match(output, /compile without "sourceRoot": "\/served"/);
  });
}
