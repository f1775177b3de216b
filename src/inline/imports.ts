import type { Node } from "@babel/types";
import { bindingsOf } from "./bindings";
import type { Edit } from "./edit";
import { insertImport, requiredBy, usesImportSyntax } from "./import-place";
import { endOf, startOf } from "./parse";
import type { SourceFile } from "./source-file";
import { printString, styleOf } from "./style";
import { identifierName } from "./syntax";

const PACKAGE = "test-better";

/** What a file's top level already takes from the package. */
interface Existing {
  /** Exported name → local name. */
  named: Map<string, string>;
  namespaces: string[];
  /** The entries between the braces of one import that can take more. */
  list?: { entries: Array<{ node: Node; name: string }>; asImport: boolean };
}

function existingImports({ ast }: SourceFile): Existing {
  const found: Existing = { named: new Map(), namespaces: [] };
  for (const statement of ast.program.body) {
    if (statement.type === "ImportDeclaration" && statement.source.value === PACKAGE) {
      if (statement.importKind === "type") continue;
      const entries = [];
      for (const node of statement.specifiers) {
        if (node.type === "ImportNamespaceSpecifier") found.namespaces.push(node.local.name);
        if (node.type !== "ImportSpecifier") continue;
        const name = identifierName(node.imported) as string;
        entries.push({ node, name });
        if (node.importKind !== "type") found.named.set(name, node.local.name);
      }
      if (entries.length > 0) found.list ??= { entries, asImport: true };
    } else if (statement.type === "TSImportEqualsDeclaration") {
      const { moduleReference: from, importKind, id } = statement;
      const isOurs = from.type === "TSExternalModuleReference" && from.expression.value === PACKAGE;
      if (isOurs && importKind !== "type") found.namespaces.push(id.name);
    } else if (statement.type === "VariableDeclaration") {
      for (const { id, init } of statement.declarations) {
        if (requiredBy(init) !== PACKAGE) continue;
        if (id.type === "Identifier") found.namespaces.push(id.name);
        if (id.type !== "ObjectPattern") continue;
        const entries = [];
        for (const node of id.properties) {
          const name = node.type === "ObjectProperty" && !node.computed ? identifierName(node.key) : undefined;
          if (node.type !== "ObjectProperty" || name === undefined) continue;
          entries.push({ node, name });
          if (node.value.type === "Identifier") found.named.set(name, node.value.name);
        }
        if (entries.length > 0 && entries.length === id.properties.length) found.list ??= { entries, asImport: false };
      }
    }
  }
  return found;
}

/** Adds names to an import list. It keeps the list sorted if it was, and one name to a line if it was. */
function extendList(source: SourceFile, list: NonNullable<Existing["list"]>, added: Map<string, string>): Edit[] {
  const { entries } = list;
  const last = (entries.at(-1) as (typeof entries)[0]).node;
  const indentation = source.indentationAt(startOf(last));
  const startsLine = source.lineStart(source.lineAt(startOf(last))) + indentation.length === startOf(last);
  const separator = startsLine ? `,${styleOf(source).lineEnding}${indentation}` : ", ";
  const isSorted = entries.every(({ name }, index) => index === 0 || (entries[index - 1]?.name as string) <= name);
  return [...added].map(([name, text]): Edit => {
    const next = isSorted ? entries.find((entry) => entry.name > name) : undefined;
    const at = next ? startOf(next.node) : endOf(last);
    return { start: at, end: at, text: next ? text + separator : separator + text };
  });
}

/** Returns the expression by which a file can refer to one of the package's exports. */
export type Use = (name: string) => string;

/** Runs `print` once to collect the names that it uses, so that they can be imported before the real run. */
export function namesUsedBy(print: (use: Use) => unknown): Set<string> {
  const names = new Set<string>();
  print((name) => {
    names.add(name);
    return name;
  });
  return names;
}

export interface Imported<Name extends string> {
  /** The edits to apply together with the caller's own. Empty if the file already imports all the names. */
  edits: Edit[];
  /** The expression for each name, valid anywhere in the file: `scrub`, an alias, or `tb.scrub`. */
  local: Record<Name, string>;
}

/** Makes names of test-better available in a file, in the file's own style. Ask once per file, for all names. */
export function importNames<Name extends string>(source: SourceFile, names: Iterable<Name>): Imported<Name> {
  const bindings = bindingsOf(source);
  const existing = existingImports(source);
  const isNeverShadowed = (name: string | undefined): name is string =>
    name !== undefined && bindings.declarationsOf(name).length === 1;
  const namespace = existing.namespaces.find(isNeverShadowed);
  const asImport = existing.list?.asImport ?? usesImportSyntax(source);

  const local = {} as Record<Name, string>;
  const added = new Map<string, string>();
  for (const name of [...new Set(names)].sort()) {
    const known = existing.named.get(name);
    if (isNeverShadowed(known)) local[name] = known;
    else if (namespace !== undefined) local[name] = `${namespace}.${name}`;
    else {
      const alias = `tb${name.charAt(0).toUpperCase()}${name.slice(1)}`;
      let free: string = name;
      for (let count = 1; bindings.isTaken(free); count++) free = count === 1 ? alias : alias + count;
      local[name] = free;
      added.set(name, free === name ? name : asImport ? `${name} as ${free}` : `${name}: ${free}`);
    }
  }
  if (added.size === 0) return { edits: [], local };
  if (existing.list) return { edits: extendList(source, existing.list, added), local };

  const style = styleOf(source);
  const list = `{${style.padding}${[...added.values()].join(", ")}${style.padding}}`;
  const from = printString(PACKAGE, style);
  const statement = asImport ? `import ${list} from ${from}` : `const ${list} = require(${from})`;
  return { edits: [insertImport(source, PACKAGE, statement, asImport)], local };
}
