// Bundles the library and cuts the bundle into CommonJS parts that load each other on demand. esbuild's own splitting
// needs ESM, which Jest cannot load, and loads every shared chunk at once.
//
// In one flat bundle each top-level name is unique. So a part is some of its statements, with each name that another
// part declares rewritten to `$part.name`: an object that loads that part when it is first read.
import { parse } from "@babel/parser";
import { getOuterBindingIdentifiers, isClass, isFunction, traverseFast } from "@babel/types";
import { buildSync, transformSync } from "esbuild";
import { CORE, placeStatements } from "./parts.mjs";

// In Jest's sandbox each look-up of a global is a call into C++, which made the value printer several times slower.
const GLOBALS = "Array ArrayBuffer Error JSON Map Math Number Object process Reflect RegExp Set String Symbol".split(
  " ",
);

/** Where the other entry points find the parts, on the exports of the core. */
export const PARTS = 'Symbol.for("test-better.parts")';

/** The variables that a statement names: all, or only those that it reads as it loads. */
function namesIn(statement, { atLoad }) {
  const [names, properties] = [[], new Set()];
  traverseFast(statement, (node) => {
    if (node.type === "Identifier" && !properties.has(node)) names.push(node.name);
    if (!node.computed && !node.shorthand) properties.add(node.property ?? node.key);
    return atLoad && isFunction(node) ? traverseFast.skip : undefined;
  });
  return names;
}

/** The bundle's statements, each with its source file, the name in the bundle of each export, and its variables. */
function flatBundle(options, entries) {
  const contents = entries.map((entry) => `export * from "./src/${entry}.ts";`).join("\n");
  const stdin = { contents, resolveDir: options.absWorkingDir };
  const { text } = buildSync({ ...options, stdin, format: "esm", write: false }).outputFiles[0];
  const { program } = parse(text, { sourceType: "module" });
  const { body } = program;
  const locals = new Map(body.pop().specifiers.map(({ exported, local }) => [exported.name, local.name]));
  let file = "";
  const statements = body.map((node) => {
    file = node.leadingComments?.map(({ value }) => /^ src\/(\S+)\.ts$/.exec(value)?.[1]).findLast(Boolean) ?? file;
    const names = Object.keys(getOuterBindingIdentifiers(node));
    const code = text.slice(node.start, node.end);
    const value = node.declarations?.[0].init ?? node;
    const kind = isFunction(node) ? "function" : isFunction(value) || isClass(value) ? "code" : "data";
    const [needs, mentions] = [true, false].map((atLoad) => namesIn(node, { atLoad }));
    return { file, names, kind, isConstant: value !== node, needs, mentions, code };
  });
  const assigned = new Set();
  traverseFast(program, (node) => {
    if (/^(Assignment|Update)Expression$/.test(node.type)) {
      for (const name of Object.keys(getOuterBindingIdentifiers(node.left ?? node.argument))) assigned.add(name);
    }
  });
  return { statements, locals, assigned };
}

function exportsOf(options, entry) {
  const { metafile } = buildSync({
    ...options,
    entryPoints: [`src/${entry}.ts`],
    format: "esm",
    write: false,
    metafile: true,
  });
  return Object.values(metafile.outputs)[0].exports;
}

/** One other character in a file doubles the time to read and parse it. esbuild escapes all but those in a RegExp. */
const asAscii = (code) =>
  code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

// A part is given the other parts, and does not require them: after `jest.resetModules()` that would make second copies.
const loader = (parts) => `const $parts = {};
const $part = (function (name) {
  const names = $parts[name] = Object.create(new Proxy({}, {
    get(_, key) {
      const loaded = lazyLibrary(\`./\${name}.js\`)()($parts);
      return Object.assign(Object.setPrototypeOf(names, null), loaded)[key];
    },
  }));
  return names;
});
const ${parts.map((part) => `$${part} = $part("${part}")`).join(", ")};`;

/** The exports of an entry point. They are getters, so that `require` loads only the parts whose names are used. */
export function exporter(places) {
  const renamed = places.filter(([name, , local]) => name !== local).map(([name, , local]) => `${name}: "${local}"`);
  const loops = [...new Set(places.map(([, part]) => part))].map((part) => {
    const names = places.filter((place) => place[1] === part).map(([name]) => name);
    return `for (const name of "${names.join(" ")}".split(" ")) {
  Object.defineProperty(exports, name, { get: () => $parts.${part}[$renamed[name] ?? name], enumerable: true, configurable: true });
}\n`;
  });
  const head = `Object.defineProperty(exports, "__esModule", { value: true });\n`;
  return `${head}const $renamed = { __proto__: null, ${renamed.join(", ")} };\n${loops.join("")}`;
}

/** Gives the text of each part, and for each entry point where its names are: `[name, part, name in the part]`. */
export function link(options, entries) {
  const { statements, locals, assigned } = flatBundle(options, entries);
  const exported = new Map(entries.map((entry) => [entry, exportsOf(options, entry)]));
  const main = new Set(exported.get("index").map((name) => locals.get(name)));
  const home = new Map();
  const sources = new Map();
  for (const { part, names, code, isEager } of placeStatements(statements, main)) {
    for (const name of names) home.set(name, part);
    const before = sources.get(part) ?? "";
    // V8 compiles a function in parentheses as it reads it. Any other it skims now, and reads again at its first call.
    const eager = () => `var ${names[0]} = (${code.replace(/^function [\w$]+/, "function")});\n`;
    sources.set(part, isEager ? eager() + before : `${before}${code}\n`);
  }

  const bodies = [...sources].map(([part, source]) => {
    const foreign = [...home].filter(([, other]) => other !== part);
    const define = Object.fromEntries(foreign.map(([name, other]) => [name, `$${other}.${name}`]));
    return [part, transformSync(source, { define, minifyWhitespace: true, lineLimit: 120 }).code];
  });
  const used = bodies.flatMap(([, body]) => [...body.matchAll(/\$[a-z]+\.\s*([\w$]+)/g)].map(([, name]) => name));
  const shared = [...new Set([...locals.values(), ...used])];
  const copied = shared.find((name) => home.has(name) && assigned.has(name));
  if (copied)
    throw new Error(`two parts of the library would each have a copy of "let ${copied}": keep it in an object`);
  const others = [...sources.keys()].filter((part) => part !== CORE);

  const places = new Map(
    [...exported].map(([entry, names]) => [
      entry,
      names.map((name) => [name, home.get(locals.get(name)), locals.get(name)]),
    ]),
  );

  const files = bodies.map(([part, body]) => {
    const own = `{ ${shared.filter((name) => home.get(name) === part).join(", ")} }`;
    // Messages name a function that was misused, and the bundler has numbered the names that two files share.
    const renamed = [...locals].filter(([name, local]) => name !== local && home.get(local) === part);
    const names = renamed.map(([name, local]) => `Object.defineProperty(${local}, "name", { value: "${name}" });\n`);
    const globals = GLOBALS.filter((name) => new RegExp(`\\b${name}\\b`).test(body));
    const head = `"use strict";\nconst { ${globals.join(", ")} } = globalThis;\n`;
    const links = [...sources.keys()].map((each) => `${each}: $${each}`).join(", ");
    const text =
      part === CORE
        ? `${head}${loader(others)}\n${body}${names.join("")}$parts.${CORE} = ${own};\n` +
          `Object.defineProperty(exports, ${PARTS}, { value: $parts });\n${exporter(places.get(CORE))}`
        : `${head}module.exports = (function ({ ${links} }) {\n${body}${names.join("")}return ${own};\n});\n`;
    return [part, asAscii(text)];
  });
  return { files: new Map(files), places };
}
