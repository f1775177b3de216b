// A test that a loop or a table declares has its case in its title. This file puts that case into a snapshot's name
// too.
import type { CallExpression, Node } from "@babel/types";
import { escapeRegExp } from "../base/wildcards";
import { type Binding, bindingsOf, isFunction } from "./bindings";
import type { Call } from "./calls";
import { endOf, type NodePath, startOf, walk } from "./parse";
import type { SourceFile } from "./source-file";
import { memberChain, propertyKeyOf } from "./syntax";
import { holdsBody } from "./tests-around";
import { type TitlePart, titleParts } from "./title-parts";

const DECLARES_TESTS = /^[fx]?(test|it|specify|describe|suite|context)$/;

/**
 * Fixed text, or a part of the title that varies. `expression` gives that part's value at the call, if that is
 * possible.
 */
type TitlePiece = string | { expression: string | undefined; isQuoted?: boolean };

/** The expression for a part of a callback's arguments, such as `row.name` for the path `0`, `name`. */
function parameterExpression(pattern: Node | null | undefined, keys: readonly string[]): [Node, string] | undefined {
  const [key, ...rest] = keys;
  if (pattern?.type === "Identifier") {
    return [pattern, pattern.name + keys.map((each) => (/^\d/.test(each) ? `[${each}]` : `.${each}`)).join("")];
  }
  if (pattern?.type === "ArrayPattern") return parameterExpression(pattern.elements[Number(key)], rest);
  const property =
    pattern?.type === "ObjectPattern" ? pattern.properties.find((each) => propertyKeyOf(each) === key) : undefined;
  return property?.type === "ObjectProperty" ? parameterExpression(property.value, rest) : undefined;
}

/** Whether a variable keeps the value that it had when the title was made. */
function isSteady({ owner, references, scope }: Binding): boolean {
  const declaration = owner.parent?.node;
  if (declaration?.type === "VariableDeclaration" && declaration.kind === "var") return false;
  // The counter of a `for` loop does not count as changed, since each iteration gets its own copy.
  const isChanged = ({ node, parent }: NodePath): boolean =>
    parent?.node.type === "UpdateExpression" ||
    (parent?.node.type === "AssignmentExpression" && parent.node.left === node);
  return scope.type === "ForStatement" || !references.some(isChanged);
}

/** Whether an expression of a title depends on a local variable, and has the same value at the call. */
function isCaseAt(source: SourceFile, expression: Node, title: NodePath, call: Call): boolean {
  const bindings = bindingsOf(source);
  const names: string[] = [];
  let hasEffect = false;
  walk(expression, ({ node }) => {
    if (node.type === "Identifier") names.push(node.name);
    hasEffect ||= /^(Update|Assignment|Await|Yield|This|New|(Optional)?Call)Expression$/.test(node.type);
  });
  const isUsed = ({ node }: NodePath): boolean =>
    startOf(expression) <= startOf(node) && endOf(node) <= endOf(expression);
  const used = names
    .flatMap((name) => bindings.resolve(name, title) ?? [])
    .filter(({ references }) => references.some(isUsed));
  return (
    !hasEffect &&
    used.some(({ scope }) => scope.type !== "Program") &&
    used.every((each) => isSteady(each) && bindings.resolve(each.name, call.path) === each)
  );
}

function piecesOfTitle(source: SourceFile, title: NodePath, node: CallExpression, call: Call): TitlePiece[] {
  const { root, links } = memberChain(node.callee);
  const names = [root.type === "Identifier" ? root.name : "", ...links.map(({ name }) => name)];
  const [first, ...rest] = node.arguments;
  if (first === undefined || !rest.some(holdsBody) || !names.some((name) => DECLARES_TESTS.test(name))) return [];
  const table = names.find((name) => name === "each" || name === "for");
  const parameters = rest.filter((each) => isFunction(each)).flatMap((each) => ("params" in each ? each.params : []));
  const toPiece = (part: TitlePart): TitlePiece => {
    if (typeof part === "string") return part;
    if ("node" in part) return { expression: isCaseAt(source, part.node, title, call) ? part.expression : undefined };
    // The other placeholders, such as `%j`, print a value in another way than a template does.
    if (!/^(%[sdi]|\$\w.*)$/.test(part.placeholder ?? "")) return { expression: undefined };
    const [index, ...keys] = part.slot.split(".");
    // `for` passes a row as one argument, which may be an array or not.
    const isWholeRow = table === "for" && keys.length === 0 && parameters[0]?.type === "ArrayPattern";
    const [variable, expression] =
      (isWholeRow
        ? parameterExpression(parameters[0], [index as string])
        : parameterExpression(parameters[Number(index)], keys)) ?? [];
    const binding = variable?.type === "Identifier" ? bindingsOf(source).resolve(variable.name, call.path) : undefined;
    const isUsable = binding !== undefined && binding.path.node === variable && isSteady(binding);
    return { expression: isUsable ? expression : undefined, isQuoted: keys.length > 0 };
  };
  return [" ", ...titleParts(source, { node: first, table }).map(toPiece)];
}

/** The parts of the titles around a call that tell its cases apart. */
export class TitleCases {
  private readonly pieces: TitlePiece[] = [];

  constructor(source: SourceFile, call: Call) {
    for (let each = call.path.parent; each; each = each.parent) {
      if (each.node.type === "CallExpression") this.pieces.unshift(...piecesOfTitle(source, each, each.node, call));
    }
  }

  get expressions(): string[] {
    return this.pieces.flatMap((piece) => (typeof piece === "string" ? [] : (piece.expression ?? [])));
  }

  /** The source of a template literal for the name: `stem`, and then the case. Undefined if no title shows a case. */
  template(stem: string): string | undefined {
    const holes = this.expressions.map((expression) => `\${${expression}}`);
    return holes.length === 0 ? undefined : `\`${[...(stem === "" ? [] : [stem]), ...holes].join("-")}\``;
  }

  /** The name that the template gives in the test of this full title. Undefined if the title leaves any doubt. */
  nameIn(title: string, stem: string): string | undefined {
    const read = (anything: string): string[] | undefined => {
      const parts = this.pieces.map((piece) => {
        if (typeof piece === "string") return escapeRegExp(piece.replaceAll("%%", "%"));
        // Vitest puts quotes around a string that it takes from an object.
        return piece.expression === undefined
          ? anything
          : piece.isQuoted
            ? `(?:'(${anything})'|(?!')(${anything}))`
            : `(${anything})`;
      });
      return new RegExp(`^${parts.join("")}$`, "s")
        .exec(` ${title}`)
        ?.slice(1)
        .filter((value) => value !== undefined);
    };
    const [values, others] = [read(".*?"), read(".*")];
    // Runners abbreviate objects and long values in a title, so those would not match the template's result.
    const isSure = values?.every((value, index) => value === others?.[index] && !/^[[{]|…/.test(value));
    return (values && isSure && [...(stem === "" ? [] : [stem]), ...values].join("-")) || undefined;
  }
}
