// Tells whether a poller is retrying the running code. Only a mismatch asks, so a passing assertion pays nothing.
import type { Function as FunctionNode, Node } from "@babel/types";
import { unlessRefused } from "../base/refusal";
import { fs, path } from "../host/builtins";
import { quickRead, statOf } from "../host/files";
import { framePaths } from "../host/paths";
import { frameLines, isOwnFrame, parseFrame, type UnreadStack } from "../host/stack/frames";
import { hasPollerFrame } from "../host/stack/pollers";
import type { Position } from "../host/stack/source-map";
import { enclosing, isFunction } from "./bindings";
import type { Call } from "./calls";
import { valueOrigin } from "./origins";
import { endOf, type NodePath, startOf, unwrap, walk } from "./parse";
import { currentSource } from "./source-cache";
import type { SourceFile } from "./source-file";

const POLLERS = ["waitFor", "waitUntil", "waitForExpect", "poll", "toPass"];
const POLLER_PACKAGE = /^(?:@?(?:vitest|testing-library|playwright|storybook|rstest)|wait-for-expect)(?:$|\/)/;
const MENTION = new RegExp(`\\b(?:${POLLERS.join("|")})\\b`);
const RELATIVE_IMPORT = /(?:\bfrom|\brequire\()\s*["'](\.[^"'\n]*)["']/g;
const ENDINGS = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".cts", "/index.ts", "/index.js"];

/** The code that a file hands to pollers. */
interface PolledCode {
  ranges: Array<{ start: number; end: number }>;
  /** The names that those ranges mention. */
  names: Set<string>;
  /** The functions that hand a parameter of their own to a poller, and so are pollers too. */
  wrappers: string[];
}

function identifiersIn(root: Node): string[] {
  const names: string[] = [];
  walk(root, ({ node }) => node.type === "Identifier" && names.push(node.name));
  return names;
}

function functionName({ node, parent }: NodePath): string | undefined {
  const owner = node.type === "FunctionDeclaration" || "key" in node ? node : parent?.node;
  const id = owner && ("id" in owner ? owner.id : "key" in owner ? owner.key : "left" in owner ? owner.left : null);
  const name = id?.type === "MemberExpression" ? id.property : id;
  return name?.type === "Identifier" ? name.name : undefined;
}

/** The argument that a poller retries. `toPass` retries that of the `expect` before it. */
function retriedBy({ name, node }: Call): readonly Node[] {
  if (name !== "toPass") return node.arguments;
  let link = unwrap(node.callee);
  while (link.type === "MemberExpression") link = unwrap(link.object);
  return link.type === "CallExpression" ? link.arguments.slice(0, 1) : [];
}

/** Whether a call is to a library's poller. The name is not enough, since `queue.poll` may be the project's own. */
function isLibraryPoller(source: SourceFile, { name = "", node, path: at }: Call): boolean {
  if (!POLLERS.includes(name)) return false;
  const { names, module } = valueOrigin(source, node.callee, at);
  if (name === "poll" || name === "toPass") return names.includes("expect");
  if (names.includes("vi") || POLLER_PACKAGE.test(module ?? "")) return true;
  if (module === undefined || name !== "waitFor") return false;
  // Projects often import Testing Library's `waitFor` through a file of their own, which a path alias can hide.
  const file = module.startsWith(".") ? importedFile(source.file, module) : undefined;
  return file === undefined || !/\b(?:function|const|let|var)\s+waitFor\b/.test(quickRead(file) ?? "");
}

const parametersOf = ({ node }: NodePath): string[] =>
  isFunction(node) ? (node as FunctionNode).params.flatMap(identifiersIn) : [];

/** The project's own pollers: functions with a poller's name that call their parameter and catch what it throws. */
function ownPollers(source: SourceFile): string[] {
  return source.calls.flatMap(({ name = "", path: at }) => {
    const isCaught = enclosing(at, (node) => node.type === "TryStatement" && Boolean(node.handler)) !== undefined;
    let owner = isCaught ? at.parent : undefined;
    while (owner && !parametersOf(owner).includes(name)) owner = owner.parent;
    const own = owner && functionName(owner);
    return own?.startsWith("wait") && POLLERS.includes(own) ? own : [];
  });
}

function polledCode(source: SourceFile, imported: readonly string[]): PolledCode {
  const code: PolledCode = { ranges: [], names: new Set(), wrappers: ownPollers(source) };
  const isWrapperCall = ({ name = "" }: Call): boolean => imported.includes(name) || code.wrappers.includes(name);
  const calls = new Set(source.calls.filter((call) => isWrapperCall(call) || isLibraryPoller(source, call)));
  for (const call of calls) {
    const retried = retriedBy(call).slice(0, isWrapperCall(call) ? undefined : 1);
    for (const node of retried) code.ranges.push({ start: startOf(node), end: endOf(node) });
    for (const name of retried.flatMap(identifiersIn)) code.names.add(name);
    for (let each = call.path.parent; each; each = each.parent) {
      const wrapper = functionName(each);
      if (!wrapper || !parametersOf(each).some((parameter) => isCalledOrPassed(retried, parameter))) continue;
      code.wrappers.push(wrapper);
      for (const other of source.calls) if (other.name === wrapper) calls.add(other);
    }
  }
  return code;
}

function importedFile(importer: string, specifier: string): string | undefined {
  const stem = path.resolve(path.dirname(importer), specifier.replace(/\.[cm]?[jt]sx?$/, ""));
  return ENDINGS.map((ending) => stem + ending).find(fs.existsSync);
}

/** Whether a poller is given a name as its function, or a function that calls it. */
function isCalledOrPassed(retried: readonly Node[], name: string): boolean {
  let found = false;
  for (const argument of retried) {
    walk(argument, ({ node, parent }) => {
      const isCallee = parent?.node.type === "CallExpression" && parent.node.callee === node;
      found ||= node.type === "Identifier" && node.name === name && (isCallee || node === argument);
    });
  }
  return found;
}

const known = new Map<string, { modified: number | undefined; code: PolledCode | undefined }>();

/** Returns undefined, without parsing the file, if it mentions no poller. */
function polledCodeOf(file: string): PolledCode | undefined {
  const modified = statOf(file)?.mtimeMs;
  if (known.has(file) && known.get(file)?.modified === modified) return known.get(file)?.code;
  const text = quickRead(file) ?? "";
  const wrappers = [...text.matchAll(RELATIVE_IMPORT)].flatMap(([, name = ""]) => {
    const other = importedFile(file, name);
    if (other === undefined || !MENTION.test(quickRead(other) ?? "")) return [];
    return unlessRefused(() => polledCode(currentSource(other), []))?.wrappers ?? [];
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

/** Whether the position is inside a function whose name is passed to a poller in one of the files. */
function isNamedByPoller(position: Position, files: readonly string[]): boolean {
  const names = new Set(files.flatMap((file) => [...(polledCodeOf(file)?.names ?? [])]));
  if (names.size === 0) return false;
  const offset = offsetOf(position);
  const call = currentSource(position.file).calls.findLast(
    ({ node }) => startOf(node) <= offset && offset < endOf(node),
  );
  for (let each = call?.path; each; each = each.parent) {
    if (isFunction(each.node) && names.has(functionName(each) ?? "")) return true;
  }
  return false;
}

/**
 * Whether the running code was called by a poller. `stack` is captured with `POLLER_DEPTH`. After an `await` the
 * poller's frames may be gone, so we also look at the source of the outermost frame's file and of the test file.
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
