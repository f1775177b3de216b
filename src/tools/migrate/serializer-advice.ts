// Finds a project's snapshot serializers, and writes the `configure` call that passes them on.

import { refusalReason } from "../../base/refusal";
import { path } from "../../host/builtins";
import { displayPath, packageRoot, readManifest } from "../../host/project";
import { bindingsOf } from "../../inline/bindings";
import { usesImportSyntax } from "../../inline/import-place";
import { startOf } from "../../inline/parse";
import { SourceFile } from "../../inline/source-file";
import { sourceTextOf } from "../../inline/syntax";

const SETTING = /\bsnapshotSerializers["']?\s*:(?!\s*\[\s*\])\s*(?:\[([^\]]*)\])?/g;
const CALL = /\b(addSnapshotSerializer|setDefaultSnapshotSerializers)\s*\(/;
const PRESET = /(?:import|require\(|preset["']?:|\[)\s*["'](jest-styled-components|jest-preset-angular)/g;

/** The modules of the serializers that these packages add when they are loaded, each with the export that holds it. */
const OF_PRESET: Record<string, Array<[module: string, name?: string]>> = {
  "jest-styled-components": [["jest-styled-components/serializer", "styleSheetSerializer"]],
  "jest-preset-angular": ["html-comment", "ng-snapshot", "no-ng-attributes"].map((name) => [
    `jest-preset-angular/build/serializers/${name}`,
  ]),
};

export const addsSerializers = (text: string): boolean =>
  [SETTING, CALL, PRESET].some((each) => text.search(each) >= 0);

function modulesIn(text: string): Array<[module: string, name?: string]> {
  const listed = [...text.matchAll(SETTING)].flatMap(([, list = ""]) => [...list.matchAll(/["'`]([^"'`]+)["'`]/g)]);
  const modules = [...new Set(listed.map(([, module = ""]) => module.replace(/^<rootDir>\/(\.\/)?/, "./")))];
  const presets = new Set([...text.matchAll(PRESET)].map(([, preset = ""]) => preset));
  return [...modules.map((module): [string] => [module]), ...[...presets].flatMap((preset) => OF_PRESET[preset] ?? [])];
}

export interface Serializers {
  /** The expressions that the file gives to `addSnapshotSerializer`. */
  added: string[];
  /** Tells the user what code to paste, and where. */
  advice: string;
}

function addedIn(source: SourceFile): string[] {
  const calls = source.calls.filter(({ name }) => name === "addSnapshotSerializer");
  // The runners try the last added one first.
  return calls.reverse().flatMap(({ node }) => {
    const [serializer] = node.arguments;
    return serializer
      ? sourceTextOf(source, serializer).replaceAll(`\n${source.indentationAt(startOf(node))}`, "\n")
      : [];
  });
}

/** The serializers that a file adds, and advice on passing them to `configure`. */
export function serializersIn(file: string, text: string): Serializers {
  const name = path.basename(file);
  const isCode = CALL.test(text) || (text.search(SETTING) < 0 && !/config|package/.test(name));
  let asImport = name.includes("vite") || readManifest(packageRoot(path.dirname(file))).type === "module";
  let added: string[] = [];
  let callee = "configure";
  // A parse error is ignored, so that the advice still shows the outline of the call.
  if (isCode) {
    refusalReason(() => {
      const source = SourceFile.read(file);
      [asImport, added] = [usesImportSyntax(source), addedIn(source)];
      // Testing Library has a function of that name too.
      if (bindingsOf(source).isTaken(callee)) callee = "tbConfigure";
    });
  }
  const binding = callee === "configure" ? callee : `configure${asImport ? " as" : ":"} ${callee}`;
  const code = [
    asImport ? `import { ${binding} } from "test-better";` : `const { ${binding} } = require("test-better");`,
  ];
  const loaded = modulesIn(text).map(([module, exported], index) => {
    if (!asImport) return `require(${JSON.stringify(module)})${exported ? `.${exported}` : ""}`;
    code.push(`import ${exported ? `{ ${exported} }` : `serializer${index + 1}`} from ${JSON.stringify(module)};`);
    return exported ?? `serializer${index + 1}`;
  });
  const list = [...added, ...loaded].join(", ") || "/* each one, as { test, serialize } */";
  code.push(...`${callee}({ serializers: [${list}] });`.split(/\r?\n/));
  const place = isCode ? "" : `a set-up file (${name.includes("vite") ? "setupFiles" : "setupFilesAfterEnv"}) beside `;
  return { added, advice: [`Add this to ${place}${displayPath(file)}:`, ...code].join("\n  ") };
}
