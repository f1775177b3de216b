// Where a new import goes in a file, and whether it is an `import` or a `require`.
import type { Node, Statement } from "@babel/types";
import { path } from "../host/builtins";
import { packageRoot, readManifest } from "../host/project";
import { isFunction } from "./bindings";
import type { Edit } from "./edit";
import { endOf, startOf, stringValue, unwrap, walk } from "./parse";
import type { SourceFile } from "./source-file";
import { styleOf } from "./style";

/** The module in `require("module")`. */
export function requiredBy(expression: Node | null | undefined): string | undefined {
  const node = expression && unwrap(expression);
  const isRequire =
    node?.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require";
  return isRequire ? stringValue(node.arguments[0]) : undefined;
}

function importedModule(statement: Statement): string | undefined {
  if (statement.type === "ImportDeclaration") return statement.source.value;
  if (statement.type === "ExpressionStatement") return requiredBy(statement.expression);
  const init = statement.type === "VariableDeclaration" ? statement.declarations[0]?.init : undefined;
  return requiredBy(init?.type === "MemberExpression" ? init.object : init);
}

const isForEffect = (statement: Statement): boolean =>
  statement.type === "ExpressionStatement" ||
  (statement.type === "ImportDeclaration" && statement.specifiers.length === 0);

export function usesImportSyntax({ file, ast, calls }: SourceFile): boolean {
  if (/\.m[jt]s$/.test(file)) return true;
  if (file.endsWith(".cjs")) return false;
  if (ast.program.body.some(({ type }) => /^(Import|Export\w+)Declaration$/.test(type))) return true;
  if (!file.endsWith(".cts") && readManifest(packageRoot(path.dirname(file))).type === "module") return true;
  if (/\.c?tsx?$/.test(file)) return !calls.some(({ node }) => requiredBy(node) !== undefined);
  // Every runner gives a script `require`, but Jest takes `import` only with a transform.
  return ast.program.sourceType === "module";
}

/**
 * Whether a statement holds a function, which may use the new imports. `jest.mock` and `vi.mock` are hoisted anyway.
 */
function mayUseNames(statement: Statement, text: string): boolean {
  let holdsFunction = false;
  walk(statement, ({ node }) => {
    holdsFunction ||= isFunction(node);
  });
  return holdsFunction && !/^(jest|vi)\./.test(text.slice(startOf(statement), endOf(statement)));
}

/** The first run of imports, or of requires before any test. */
function firstImports({ ast, text }: SourceFile, asImport: boolean): Statement[] {
  const run: Statement[] = [];
  for (const statement of ast.program.body) {
    if (asImport ? statement.type === "ImportDeclaration" : importedModule(statement) !== undefined)
      run.push(statement);
    else if (run.length > 0 || (!asImport && mayUseNames(statement, text))) break;
  }
  return run;
}

const PRAGMA =
  /^\/\s*<|^!|@(jest|vitest|jsx|flow|noflow|format|prettier|licen[sc]e|file|group|ts-(no)?check)|eslint(-env|-disable(?!-))|biome-ignore-all|^\s*(eslint|globals?)\s|copyright|spdx/i;

/** The end of what must stay on top: shebang, directives, pragmas, and comments that a blank line sets apart. */
function headerEnd({ ast, text }: SourceFile): number {
  const { body, directives, interpreter } = ast.program;
  const code = body[0] ? startOf(body[0]) : text.length;
  const standsApart = (end: number): boolean => /^[ \t]*(\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(text.slice(end, code));
  const comments = (ast.comments ?? []).filter(
    ({ end = 0, value }) => end <= code && (PRAGMA.test(value) || standsApart(end)),
  );
  return Math.max(0, ...[interpreter, directives.at(-1), comments.at(-1)].map((each) => each?.end ?? 0));
}

/** The edit that puts a statement, given without its semicolon, among the file's imports. */
export function insertImport(source: SourceFile, module: string, statement: string, asImport: boolean): Edit {
  const { text } = source;
  const { lineEnding, semicolon } = styleOf(source);
  const insert = (at: number, added: string): Edit => ({ start: at, end: at, text: added });
  // Without a semicolon, a next line that starts with a bracket would continue the statement.
  const ended = (at: number): string => {
    const next = source.ast.tokens.find(({ start, type }) => start >= at && typeof type !== "string");
    return statement + (/[[(`+/-]/.test(text[next?.start ?? text.length] ?? "") ? ";" : semicolon);
  };

  const run = firstImports(source, asImport);
  const packages = run.filter((each) => !/^([./~#]|@\/)/.test(importedModule(each) as string));
  const names = packages.map((each) => importedModule(each) as string).filter((name) => !name.startsWith("node:"));
  const isSorted = names.every((name, index) => index === 0 || (names[index - 1] as string) <= name);
  // Linters want packages before the project's own files. An import for its side effect may have to stay first.
  const ownFile = packages.length === 0 ? run.find((each) => !isForEffect(each)) : undefined;
  const follower = ownFile ?? (isSorted && packages.find((each) => (importedModule(each) as string) > module));
  const header = headerEnd(source);
  if (ownFile && header > 0 && text.slice(header, startOf(ownFile)) === lineEnding) {
    return insert(startOf(ownFile), statement + semicolon + lineEnding);
  }
  // A comment above an import may be about that import.
  if (follower && /(^|[;"')\r\n])(\r\n|\r|\n)$|^$/.test(text.slice(0, startOf(follower)).slice(-3))) {
    const line = source.lineAt(startOf(follower));
    const commented = source.ast.comments?.some(({ end = 0 }) => source.lineAt(end) === line - 1);
    if (!commented) return insert(startOf(follower), statement + semicolon + lineEnding);
  }

  const leader = packages.at(-1) ?? run.at(-1);
  let at = leader ? endOf(leader) : header;
  if (at === 0) return insert(0, ended(0) + lineEnding + (/^[\r\n]/.test(text) ? "" : lineEnding));
  // In a file without semicolons, the one that starts the next line counts as the end of this statement.
  if (leader) at -= /\s*[\r\n]\s*;$/.exec(text.slice(startOf(leader), at))?.[0].length ?? 0;
  const restOfLine = /(?:[ \t]*\/\*(?:(?!\*\/)[\s\S])*\*\/)*[ \t]*(?:\/\/.*)?(?=[\r\n]|$)/y;
  restOfLine.lastIndex = at;
  if (!restOfLine.test(text)) return insert(at, ` ${statement};`);
  at = restOfLine.lastIndex;
  if (leader) return insert(at, lineEnding + source.indentationAt(startOf(leader)) + ended(at));
  const gap = text.startsWith(lineEnding.repeat(2), at);
  return insert(at, lineEnding + (gap ? lineEnding : "") + ended(at) + (gap ? "" : lineEnding));
}
