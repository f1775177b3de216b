// The edits that turn one old call into its equivalent. The source of the value is never changed.
import type { ArrowFunctionExpression, Node } from "@babel/types";
import { Refusal } from "../../base/refusal";
import { enclosing, isFunction } from "../../inline/bindings";
import type { Edit } from "../../inline/edit";
import type { Use } from "../../inline/imports";
import { endOf, type NodePath, startOf, stringValue } from "../../inline/parse";
import type { SourceFile } from "../../inline/source-file";
import { printString, styleOf } from "../../inline/style";
import { consumerOf, memberChain, sourceTextOf } from "../../inline/syntax";
import { CallForms } from "./call-forms";
import type { OldCall } from "./old-calls";
import { redactionsOf } from "./property-matchers";
import { blockOf } from "./test-blocks";

/**
 * Old snapshots that could be a string or another value. Strings are stored without quotes, so these get an explicit
 * format. Otherwise a change from `1` to `"1"` would pass.
 */
const READS_AS_TEXT_TOO = /^\s*"?(-?[\d.][\d.e+-]*|true|false|null|\[\]|\{\})"?\s*$/;

function printRedactions(source: SourceFile, properties: Node, use: Use): string | undefined {
  const style = styleOf(source);
  const entries = redactionsOf(source, properties).map(
    ({ selector, print }) => `${printString(selector, style)}: ${print(use)}`,
  );
  if (entries.length === 0) return undefined;
  const first = properties.type === "ObjectExpression" ? properties.properties[0] : undefined;
  if (first === undefined || source.lineAt(startOf(first)) === source.lineAt(startOf(properties))) {
    return `{${style.padding}${entries.join(", ")}${style.padding}}`;
  }
  const lines = entries.map((entry) => `${source.indentationAt(startOf(first))}${entry},`);
  return ["{", ...lines, `${source.indentationAt(endOf(properties) - 1)}}`].join(style.lineEnding);
}

/** The arguments besides the value. */
function furtherArguments(source: SourceFile, call: OldCall, name: string | undefined, use: Use): string[] {
  const style = styleOf(source);
  const message = call.head?.arguments[1];
  const redact = call.properties && printRedactions(source, call.properties, use);
  const needsFormat =
    call.kind === "inline" && !call.throws && READS_AS_TEXT_TOO.test(stringValue(call.expected) ?? "");
  const options = [
    message && `description: ${sourceTextOf(source, message)}`,
    needsFormat && `format: ${printString("yaml", style)}`,
    redact && `redact: ${redact}`,
  ].filter(Boolean);
  const place = call.kind === "file" ? sourceTextOf(source, call.expected as Node) : name;
  const all = [place, options.length > 0 && `{${style.padding}${options.join(", ")}${style.padding}}`];
  return all.flatMap((each) => each || []);
}

/**
 * Whether a call's result is used. `check` returns a subject, and Jest fails a test that returns anything but a
 * promise.
 */
function isResultUsed(path: NodePath): boolean {
  const user = consumerOf(path) as NodePath;
  if (user.node.type === "AwaitExpression") return isResultUsed(user);
  const caller = user.node.type === "ArrowFunctionExpression" ? consumerOf(user)?.node : undefined;
  if (caller?.type === "CallExpression") return memberChain(caller.callee).links.at(-1)?.name !== "forEach";
  return user.node.type !== "ExpressionStatement";
}

/**
 * Whether a parenthesis at the start of an expression would continue the previous statement. A `return` without `await`
 * counts as the start of a statement, since the conversion removes it.
 */
function needsSemicolon(source: SourceFile, expression: NodePath): boolean {
  const statement = expression.parent as NodePath;
  const { body, consequent } = (statement.parent?.node ?? {}) as { body?: unknown; consequent?: unknown };
  const siblings = body ?? consequent;
  const startsStatement =
    statement.node.type === "ExpressionStatement" ||
    (statement.node.type === "ReturnStatement" && expression.node.type !== "AwaitExpression");
  if (!startsStatement || !Array.isArray(siblings)) return false;
  const previous: Node | undefined = siblings[siblings.indexOf(statement.node) - 1];
  if (styleOf(source).semicolon === "") return true;
  if (previous === undefined || sourceTextOf(source, previous).endsWith(";")) return false;
  return (
    !sourceTextOf(source, previous).endsWith("}") || /^(ExpressionStatement|VariableDeclaration)$/.test(previous.type)
  );
}

/**
 * If a test ends by returning the call's promise, returns the edits that make the test async and remove the `return`.
 */
function asAsyncTest(source: SourceFile, { node, path }: OldCall): Edit[] | undefined {
  const test = enclosing(path, isFunction);
  const declaration = test?.parent;
  if (test === undefined || declaration?.node.type !== "CallExpression") return undefined;
  const { async, body, generator, returnType } = test.node as ArrowFunctionExpression;
  const last = body.type === "BlockStatement" ? body.body.at(-1) : undefined;
  const isReturned = body === node || (last?.type === "ReturnStatement" && last.argument === node);
  if (!isReturned || generator || returnType) return undefined;
  if (blockOf(source, declaration.node, declaration)?.kind !== "test") return undefined;
  return [
    { start: startOf(test.node), end: startOf(test.node), text: async ? "" : "async " },
    { start: startOf(last ?? node), end: startOf(node), text: "" },
  ];
}

function conversionEdits(source: SourceFile, call: OldCall, forms: CallForms, use: Use): Edit[] {
  const { kind, promise } = call;
  const userPath = consumerOf(call.path) as NodePath;
  const user = userPath.node;
  const isAwaited = user.type === "AwaitExpression" && user.argument === call.node;
  if (promise === undefined) {
    if (kind === "file" && user.type === "MemberExpression") throw new Refusal("its result is used as a promise");
    const [before, after] = call.throws ? [`${use("thrownBy")}(`, ")"] : ["", ""];
    if (kind === "file") return forms.asFunction(startOf(isAwaited ? user : call.node), before, after);
    const isUsed = isResultUsed(call.path);
    // Inline snapshots keep the method form, since a formatter would put each argument of the function on its own line.
    if (isUsed && kind === "named") return forms.asFunction(startOf(call.node), before, after);
    return forms.asMethod(startOf(call.node), { prefix: isUsed ? "void " : "", before, after });
  }
  if (!/^((Await|ArrowFunction|Array)Expression|ReturnStatement|VariableDeclarator)$/.test(user.type)) {
    throw new Refusal(`its .${promise} is neither awaited nor returned`);
  }
  const prepared = isAwaited ? [] : asAsyncTest(source, call);
  const start = startOf(isAwaited ? user : call.node);
  if (promise === "rejects") {
    const rejection = `${use("rejectionOf")}(`;
    if (prepared === undefined) return forms.chained(rejection, ")", "error");
    if (kind === "file") return [...prepared, ...forms.asFunction(start, `await ${rejection}`, ")")];
    return [...prepared, ...forms.asMethod(start, { before: `await ${rejection}`, after: ")" })];
  }
  if (/Function/.test(forms.value.type)) throw new Refusal("its .resolves is given a function: pass the promise");
  if (prepared !== undefined && kind !== "file") {
    const prefix = `${needsSemicolon(source, isAwaited ? userPath : call.path) ? ";" : ""}(await `;
    return [...prepared, ...forms.asMethod(start, { prefix, step: ".resolves())" })];
  }
  const isTight = /^(Identifier|(Call|Member|Parenthesized)Expression)$/.test(forms.value.type);
  return isTight ? forms.chained("", "", "value") : forms.chained("(", ")", "value");
}

/**
 * The edits for one call. `name` is the source code of a named snapshot's name. Throws a `Refusal` if it cannot be
 * converted.
 */
export function convertCall(source: SourceFile, call: OldCall, name: string | undefined, use: Use): Edit[] {
  const edits = conversionEdits(
    source,
    call,
    new CallForms(source, call, furtherArguments(source, call, name, use), use),
    use,
  );
  const isLost = ({ start = 0, end = 0 }: { start?: number; end?: number }): boolean =>
    edits.some((edit) => edit.start <= start && end <= edit.end);
  if (source.ast.comments?.some(isLost))
    throw new Refusal("a comment inside it would be lost: move that above the call");
  return edits.filter(({ start, end, text }) => start < end || text !== "");
}
