// Whether a poller is retrying the code that runs now. Only a snapshot that differs asks, so a pass pays nothing.
import type { Function as FunctionNode, Node } from "@babel/types";
import { unlessRefused } from "../base/refusal";
import { fs, path } from "../host/builtins";
import { quickRead, statOf } from "../host/files";
import { framePaths } from "../host/paths";
import { frameLines, isOwnFrame, parseFrame, type UnreadStack } from "../host/stack/frames";
import { hasPollerFrame } from "../host/stack/pollers";
import type { Position } from "../host/stack/source-map";
import { isFunction } from "./bindings";
import type { Call } from "./calls";
import { endOf, type NodePath, startOf, unwrap, walk } from "./parse";
import { currentSource } from "./source-cache";
import type { SourceFile } from "./source-file";

const POLLERS = ["waitFor", "waitUntil", "waitForExpect", "poll", "toPass"];
const MENTION = new RegExp(`\\b(?:${POLLERS.join("|")})\\b`);
const RELATIVE_IMPORT = /(?:\bfrom|\brequire\()\s*["'](\.[^"'\n]*?)(?:\.[cm]?[jt]sx?)?["']/g;
const ENDINGS = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".cts", "/index.ts", "/index.js"];

/** What a file hands to pollers. */
interface PolledCode {
  ranges: Array<{ start: number; end: number }>;
  /** The names that those ranges mention. */
  names: Set<string>;
  /** The functions that hand a parameter of their own to a poller, and so are pollers too. */
  wrappers: string[];
}

function namesIn(root: Node): string[] {
  const names: string[] = [];
  walk(root, ({ node }) => node.type === "Identifier" && names.push(node.name));
  return names;
}

function nameOfFunction({ node, parent }: NodePath): string | undefined {
  const owner = node.type === "FunctionDeclaration" || "key" in node ? node : parent?.node;
  const id = owner && ("id" in owner ? owner.id : "key" in owner ? owner.key : "left" in owner ? owner.left : null);
  const name = id?.type === "MemberExpression" ? id.property : id;
  return name?.type === "Identifier" ? name.name : undefined;
}

/** The argument that a poller retries. `toPass` retries that of the `expect` before it. */
function retriedBy({ name, node }: Call): readonly Node[] {
  if (name !== "toPass") return POLLERS.includes(name ?? "") ? node.arguments.slice(0, 1) : node.arguments;
  let link = unwrap(node.callee);
  while (link.type === "MemberExpression") link = unwrap(link.object);
  return link.type === "CallExpression" ? link.arguments.slice(0, 1) : [];
}

function polledCode(source: SourceFile, imported: readonly string[]): PolledCode {
  const code: PolledCode = { ranges: [], names: new Set(), wrappers: [] };
  const pollers = new Set([...POLLERS, ...imported]);
  for (const poller of pollers) {
    for (const call of source.calls.filter(({ name }) => name === poller)) {
      const names = retriedBy(call).flatMap(namesIn);
      for (const node of retriedBy(call)) code.ranges.push({ start: startOf(node), end: endOf(node) });
      for (const name of names) code.names.add(name);
      for (let each = call.path.parent; each; each = each.parent) {
        const params = isFunction(each.node) ? (each.node as FunctionNode).params.flatMap(namesIn) : [];
        const wrapper = nameOfFunction(each);
        if (wrapper && params.some((param) => isCalledOrPassed(call, param))) code.wrappers.push(wrapper);
      }
      for (const wrapper of code.wrappers) pollers.add(wrapper);
    }
  }
  return code;
}

/** Whether a poller is given a name as its function, or a function that calls it. */
function isCalledOrPassed(call: Call, name: string): boolean {
  let found = false;
  for (const argument of retriedBy(call)) {
    walk(argument, ({ node, parent }) => {
      const isCallee = parent?.node.type === "CallExpression" && parent.node.callee === node;
      found ||= node.type === "Identifier" && node.name === name && (isCallee || node === argument);
    });
  }
  return found;
}

const known = new Map<string, { modified: number | undefined; code: PolledCode | undefined }>();

/** Nothing for a file that has no poller, which then is not parsed. */
function polledCodeOf(file: string): PolledCode | undefined {
  const modified = statOf(file)?.mtimeMs;
  if (known.has(file) && known.get(file)?.modified === modified) return known.get(file)?.code;
  const text = quickRead(file) ?? "";
  const wrappers = [...text.matchAll(RELATIVE_IMPORT)].flatMap(([, name = ""]) => {
    const files = ENDINGS.map((ending) => path.resolve(path.dirname(file), name + ending));
    const other = files.find((each) => MENTION.test(quickRead(each) ?? ""));
    return other ? (unlessRefused(() => polledCode(currentSource(other), []))?.wrappers ?? []) : [];
  });
  const hasPoller = wrappers.length > 0 || MENTION.test(text);
  const code = hasPoller ? unlessRefused(() => polledCode(currentSource(file), wrappers)) : undefined;
  known.set(file, { modified, code });
  return code;
}

const offsetOf = ({ file, line, column }: Position): number => currentSource(file).lineStart(line) + column - 1;

function isInsidePoller(position: Position): boolean {
  const ranges = polledCodeOf(position.file)?.ranges ?? [];
  return ranges.some(({ start, end }) => start <= offsetOf(position) && offsetOf(position) < end);
}

/** Whether a poller in one of the files is handed a function around this position by its name. */
function isNamedByPoller(position: Position, files: readonly string[]): boolean {
  const names = new Set(files.flatMap((file) => [...(polledCodeOf(file)?.names ?? [])]));
  if (names.size === 0) return false;
  const offset = offsetOf(position);
  const call = currentSource(position.file).calls.findLast(
    ({ node }) => startOf(node) <= offset && offset < endOf(node),
  );
  for (let each = call?.path; each; each = each.parent) {
    if (isFunction(each.node) && names.has(nameOfFunction(each) ?? "")) return true;
  }
  return false;
}

/**
 * `stack` is captured with `POLLER_DEPTH`. After an `await` it may end at the function that the poller was given, and
 * then the source of that function's file, or of the running test file, has to tell.
 */
export function isPolled(stack: UnreadStack, testFile: string | undefined): boolean {
  const lines = frameLines(stack);
  if (hasPollerFrame(lines.join("\n"))) return true;
  const positions = lines
    .filter((line) => !isOwnFrame(line) && !/[\\/]node_modules[\\/]/.test(line))
    .flatMap(parseFrame)
    .flatMap(({ name, line, column }): Position[] => {
      const file = framePaths(name).find((each) => known.has(each) || fs.existsSync(each));
      return file === undefined ? [] : [{ file, line, column }];
    });
  const outermost = positions.at(-1);
  if (outermost === undefined) return false;
  const files = [outermost.file, ...(testFile === undefined ? [] : [testFile])];
  return unlessRefused(() => positions.some(isInsidePoller) || isNamedByPoller(outermost, files)) === true;
}
