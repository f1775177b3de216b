// Removes an `expect`, or node:test's context, that only the converted calls used. Linters and TypeScript would object.
import type { Node } from "@babel/types";
import { type Binding, bindingsOf, isFunction } from "../../inline/bindings";
import { applyEdits, type Edit } from "../../inline/edit";
import { endOf, type NodePath, startOf } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { memberChain, sourceTextOf } from "../../inline/syntax";
import type { OldCall } from "./old-calls";

const cut = (start: number, end: number, text = ""): Edit => ({ start, end, text });

function withoutItem(items: readonly Node[], item: Node): Edit {
  const index = items.indexOf(item);
  const next = items[index + 1];
  return next ? cut(startOf(item), startOf(next)) : cut(endOf(items[index - 1] as Node), endOf(item));
}

/** Removes a statement together with its lines. Returns undefined if it shares a line with other code. */
function withoutStatement(source: SourceFile, statement: Node): Edit | undefined {
  const start = source.lineStart(source.lineAt(startOf(statement)));
  const end = source.lineStart(source.lineAt(endOf(statement)) + 1);
  return source.text.slice(start, end).trim() === sourceTextOf(source, statement) ? cut(start, end) : undefined;
}

/**
 * Removes a function's only parameter. With several none is removed, since runners count them and fill them by
 * position.
 */
function withoutParameter(source: SourceFile, owner: Node, parameter: Node): Edit | undefined {
  if (!isFunction(owner) || (owner.params as Node[]).length > 1) return undefined;
  const [, closing, comma = ""] = /^((\s*,)?\s*\))?/.exec(source.text.slice(endOf(parameter), endOf(owner))) ?? [];
  return cut(startOf(parameter), endOf(parameter) + comma.length, closing === undefined ? "()" : "");
}

function removalOf(source: SourceFile, { path, owner, isParameter }: Binding): Edit | undefined {
  const statement = (owner.parent as NodePath).node;
  if (statement.type === "ImportDeclaration") {
    const { specifiers } = statement;
    if (specifiers.length === 1) return withoutStatement(source, statement);
    const named = specifiers.filter(({ type }) => type === "ImportSpecifier");
    return owner.node.type === "ImportSpecifier" && named.length > 1 ? withoutItem(named, owner.node) : undefined;
  }
  const pattern = path.parent?.parent;
  const isProperty = pattern?.node.type === "ObjectPattern" && pattern.parent === owner;
  if (isProperty && pattern.node.type === "ObjectPattern" && pattern.node.properties.length > 1) {
    return withoutItem(pattern.node.properties, (path.parent as NodePath).node);
  }
  if (!isProperty && path.parent !== owner) return undefined;
  if (isParameter) return withoutParameter(source, owner.node, (isProperty ? pattern : path).node);
  const isAlone = statement.type === "VariableDeclaration" && statement.declarations.length === 1;
  return isAlone ? withoutStatement(source, statement) : undefined;
}

/** Removes the names that the conversion left unused. `result` is `source` with `calls` converted. */
export function withoutUnusedNames(source: SourceFile, calls: readonly OldCall[], result: SourceFile): SourceFile {
  const [before, after] = [bindingsOf(source), bindingsOf(result)];
  const used = new Set(
    calls.flatMap(({ node, path }) => {
      const { root } = memberChain(node.callee);
      return (root.type === "Identifier" && before.resolve(root.name, path)) || [];
    }),
  );
  const edits = [...used].flatMap((old) => {
    const binding = after.declarationsOf(old.name)[before.declarationsOf(old.name).indexOf(old)];
    const edit = binding?.references.length === 0 ? removalOf(result, binding) : undefined;
    const holdsComment = edit && result.ast.comments?.some(({ start = 0 }) => edit.start <= start && start < edit.end);
    return edit && !holdsComment ? edit : [];
  });
  return edits.length > 0 ? applyEdits(result, edits) : result;
}
