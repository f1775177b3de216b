// Works out the values that a table or a loop gives its variables, so that each iteration can get its own snapshot
// name.
import type { Node } from "@babel/types";
import { bindingsOf } from "../../inline/bindings";
import { type NodePath, unwrap } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { constantOf, consumerOf, primitiveText, propertyKeyOf, sourceTextOf } from "../../inline/syntax";
import type { TestBlock } from "./test-blocks";

/**
 * The text of a primitive, or the parts of an array or object. Undefined for a value that is known only at run time.
 */
type CellValue = string | Map<string, CellValue> | undefined;

/** An expression that is a primitive in every iteration. */
export interface Column {
  expression: string;
  /** The identifier that declares the loop variable which the expression reads. */
  variable: Node;
  /** The expression's position in the arguments, such as `1` or `0.name`. */
  slot: string;
  /** The expression's value in each iteration. Undefined for indexes and keys, which always differ. */
  values?: string[];
}

export interface Repeat {
  /** The number of iterations, if the source shows it. */
  turns?: number;
  columns: Column[];
}

const listCell = (cells: readonly CellValue[]): CellValue => new Map(cells.map((cell, index) => [String(index), cell]));

function cellOf(expression: Node | null): CellValue {
  const node = expression && unwrap(expression);
  if (node?.type === "ArrayExpression") {
    return node.elements.some((each) => each?.type === "SpreadElement")
      ? undefined
      : listCell(node.elements.map(cellOf));
  }
  if (node?.type !== "ObjectExpression") return node ? primitiveText(node) : undefined;
  if (node.properties.some((each) => propertyKeyOf(each) === undefined)) return undefined;
  return new Map(
    node.properties.map((each) => [propertyKeyOf(each) as string, "value" in each ? cellOf(each.value) : undefined]),
  );
}

/** Resolves a name to its constant's initializer, unless the code seems to modify that array or object. */
function literalOf(source: SourceFile, expression: Node, at: NodePath): Node {
  const node = unwrap(expression);
  const uses = node.type === "Identifier" ? bindingsOf(source).resolve(node.name, at)?.references : undefined;
  const changes = (use: NodePath): boolean => {
    const member = consumerOf(use) as NodePath;
    if (member.node.type !== "MemberExpression") return false;
    return (
      /^(push|unshift|splice|pop|shift)$/.test(propertyKeyOf(member.node) ?? "") ||
      consumerOf(member)?.node.type === "AssignmentExpression"
    );
  };
  return uses?.some(changes) ? node : constantOf(source, node, at);
}

function columnsOf(pattern: Node | null | undefined, cells: readonly CellValue[], slot: string, suffix = ""): Column[] {
  const part = (key: string): CellValue[] => cells.map((cell) => (cell instanceof Map ? cell.get(key) : undefined));
  const inner = (node: Node | null, key: string | undefined, more = ""): Column[] =>
    key === undefined ? [] : columnsOf(node, part(key), `${slot}.${key}`, more);
  if (pattern?.type === "ArrayPattern") return pattern.elements.flatMap((each, index) => inner(each, String(index)));
  if (pattern?.type === "ObjectPattern") {
    return pattern.properties.flatMap((each) =>
      each.type === "ObjectProperty" ? inner(each.value, propertyKeyOf(each)) : [],
    );
  }
  if (pattern?.type !== "Identifier") return [];
  if (cells.every((cell) => typeof cell === "string")) {
    return [{ expression: pattern.name + suffix, variable: pattern, slot, values: cells as string[] }];
  }
  const keys = cells[0] instanceof Map ? [...cells[0].keys()].filter((key) => /^(\d+|[a-z_$][\w$]*)$/i.test(key)) : [];
  return keys.flatMap((key) => inner(pattern, key, suffix + (/^\d/.test(key) ? `[${key}]` : `.${key}`)));
}

const unique = (variable: Node | null | undefined): Column[] =>
  variable?.type === "Identifier" ? [{ expression: variable.name, variable, slot: "" }] : [];

/** Describes a loop that gives `item` the elements of a list, and `index` their indexes. */
export function repeatOver(source: SourceFile, at: NodePath, list: Node, item?: Node, index?: Node): Repeat {
  const node = literalOf(source, list, at);
  const callee = node.type === "CallExpression" ? sourceTextOf(source, node.callee) : "";
  if (callee === "Object.keys") return { columns: unique(item) };
  if (/(^|\.)entries$/.test(callee) && item?.type === "ArrayPattern") {
    // The keys of a Map are not used, since they can be objects, which all turn into the same string.
    const owner = node.type === "CallExpression" && node.callee.type === "MemberExpression" && node.callee.object;
    if (callee === "Object.entries" || (owner && literalOf(source, owner, at).type === "ArrayExpression")) {
      return { columns: unique(item.elements[0]) };
    }
  }
  const rows = node.type === "ArrayExpression" ? cellOf(node) : undefined;
  if (!(rows instanceof Map)) return { columns: unique(index) };
  const columns = [...columnsOf(item, [...rows.values()], "0"), ...unique(index)];
  if (item?.type === "Identifier" && unwrap(list).type === "Identifier") {
    const isFresh = (node as Node & { elements: Node[] }).elements.every((each) =>
      /^(Object|Array|New)Expression$/.test(each?.type),
    );
    const expression = `${sourceTextOf(source, unwrap(list))}.indexOf(${item.name})`;
    if (isFresh) columns.push({ expression, variable: item, slot: "" });
  }
  return { turns: rows.size, columns };
}

/** Describes a `for` or `while` statement. */
export function repeatOfLoop(source: SourceFile, path: NodePath): Repeat {
  const { node } = path;
  const head = node.type === "ForStatement" ? node.init : "left" in node ? node.left : undefined;
  // A `var` is shared by all iterations, so a test that the loop declares would see only its last value.
  const variable = head?.type === "VariableDeclaration" && head.kind !== "var" ? head.declarations[0]?.id : undefined;
  if (node.type === "ForOfStatement") return repeatOver(source, path, node.right, variable);
  const counts = node.type === "ForStatement" && node.update?.type === "UpdateExpression" && node.update.argument;
  const isCounter =
    counts && counts.type === "Identifier" && variable?.type === "Identifier" && counts.name === variable.name;
  return { columns: node.type === "ForInStatement" || isCounter ? unique(variable) : [] };
}

function rowsOfTable(
  source: SourceFile,
  at: NodePath,
  { call, spreads }: NonNullable<TestBlock["table"]>,
): CellValue[] | undefined {
  if (call.type === "TaggedTemplateExpression") {
    const { quasis, expressions } = call.quasi;
    const headings = (quasis[0]?.value.raw ?? "").split("|").map((each) => each.trim());
    return Array.from({ length: Math.floor(expressions.length / headings.length) }, (_, row) =>
      listCell([new Map(headings.map((name, at) => [name, cellOf(expressions[row * headings.length + at] as Node)]))]),
    );
  }
  const [given] = call.type === "CallExpression" ? call.arguments : [];
  const table = given && literalOf(source, given, at);
  if (table?.type !== "ArrayExpression" || cellOf(table) === undefined) return undefined;
  const areArrays = table.elements.map((row) => row !== null && unwrap(row).type === "ArrayExpression");
  // The runners disagree on a table in which only some rows are arrays.
  if (areArrays.includes(true) && areArrays.includes(false)) return table.elements.map(() => undefined);
  return table.elements.map((row) => (spreads && areArrays[0] ? cellOf(row) : listCell([cellOf(row)])));
}

/** Describes a test or suite with `each` or `for`, whose callback has these parameters. */
export function repeatOfTable(
  source: SourceFile,
  at: NodePath,
  table: NonNullable<TestBlock["table"]>,
  parameters: readonly Node[],
): Repeat {
  const rows = rowsOfTable(source, at, table);
  if (rows === undefined) return { columns: [] };
  const argument = (index: number): CellValue[] =>
    rows.map((row) => (row instanceof Map ? row.get(String(index)) : undefined));
  return {
    turns: rows.length,
    columns: parameters.flatMap((each, index) => columnsOf(each, argument(index), String(index))),
  };
}
