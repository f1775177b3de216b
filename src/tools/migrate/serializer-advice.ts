// Finds a project's snapshot serializers, and writes the `configure` call that passes them on.
import { reasonAgainst } from "../../base/refusal";
import { path } from "../../host/builtins";
import { displayPath, packageRoot, readManifest } from "../../host/project";
import { usesImportSyntax } from "../../inline/import-place";
import { startOf } from "../../inline/parse";
import { SourceFile } from "../../inline/source-file";
import { textOf } from "../../inline/syntax";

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

/** The lines that tell the user what to paste, for a file that adds serializers. */
export function serializerAdvice(file: string, text: string): string[] {
  const isCode = CALL.test(text) || (text.search(SETTING) < 0 && !/config|package/.test(path.basename(file)));
  let asImport = /vite/.test(path.basename(file)) || readManifest(packageRoot(path.dirname(file))).type === "module";
  let added: string[] = [];
  // A file that does not parse still gets the outline of the call.
  reasonAgainst(() => {
    if (!isCode) return;
    const source = SourceFile.read(file);
    asImport = usesImportSyntax(source);
    const calls = source.calls.filter(({ name, node }) => name === "addSnapshotSerializer" && node.arguments[0]);
    // The runners try the last added one first.
    added = calls
      .reverse()
      .flatMap(({ node }) =>
        node.arguments
          .slice(0, 1)
          .map((argument) => textOf(source, argument).replaceAll(`\n${source.indentationAt(startOf(node))}`, "\n")),
      );
  });
  const imports = [
    asImport ? 'import { configure } from "test-better";' : 'const { configure } = require("test-better");',
  ];
  const loaded = modulesIn(text).map(([module, name], index) => {
    if (!asImport) return `require(${JSON.stringify(module)})${name ? `.${name}` : ""}`;
    imports.push(`import ${name ? `{ ${name} }` : `serializer${index + 1}`} from ${JSON.stringify(module)};`);
    return name ?? `serializer${index + 1}`;
  });
  const list = [...added, ...loaded].join(", ") || "/* each one, as { test, serialize } */";
  const place = isCode
    ? `Add this to ${displayPath(file)}`
    : `Add this to a set-up file (${/vite/.test(path.basename(file)) ? "setupFiles" : "setupFilesAfterEnv"}) beside ${displayPath(file)}`;
  const code = [...imports, ...`configure({ serializers: [${list}] });`.split(/\r?\n/)];
  return [`${place}, and migrate again:`, ...code.map((line) => `  ${line}`)];
}
