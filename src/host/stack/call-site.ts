import { fs, path } from "../builtins";
import { canonicalPath, quickRead } from "../files";
import { framePaths } from "../paths";
import { isBun, isDeno } from "../runtime";
import {
  type Boundary,
  bunCaller,
  captureRawFrames,
  captureStack,
  currentHook,
  formatted,
  frameLines,
  parseFrame,
  type StackHook,
  type UnreadStack,
} from "./frames";
import { type DiskMap, diskMapOf, type Position, scriptHashOf } from "./source-map";

declare const Bun: { main: string };

type InScript = DiskMap["original"];

const scripts = new Map<string, string | undefined>();

function existingPath(name: string): string | undefined {
  const file = framePaths(name).find((each) => fs.existsSync(each));
  return file && canonicalPath(file);
}

function scriptPath(name: string): string | undefined {
  if (!scripts.has(name)) scripts.set(name, existingPath(name));
  return scripts.get(name);
}

const withoutEnding = (file: string): string => file.slice(0, file.length - path.extname(file).length);

/**
 * The only source with this file name, if there is exactly one. Runners report sources under the map's `sourceRoot`,
 * where the file may not exist.
 */
function onlyNamed(name: string, sources: string[]): string | undefined {
  const [only, ...more] = sources.filter((source) => path.basename(source) === name);
  return more.length === 0 ? only : undefined;
}

/**
 * The call's position according to the stack string. Only a position that the runner left in the compiled script goes
 * through `inScript`, so that none is mapped twice.
 */
function positionFromStack(
  lines: string[],
  script: string,
  inScript: InScript,
  sources: string[] = [],
): Position | undefined {
  for (const { name, line, column } of lines.flatMap(parseFrame)) {
    const files = framePaths(name);
    if (files.includes(script) || existingPath(name) === script) return inScript(line, column);
    // tsx reports a .mts or .cts file as .ts.
    const renamed = /\.[cm]ts$/.test(script) && files.some((file) => withoutEnding(file) === withoutEnding(script));
    const file = renamed ? script : (existingPath(name) ?? onlyNamed(path.basename(name), sources));
    if (file !== undefined) return { file, line, column };
  }
  return undefined;
}

/** Where a public function was called. Creating one takes a few microseconds; the slow work waits for `position`. */
export class CallSite {
  /** The raw frame, before source maps. Bun has none for a tail call. */
  readonly frame: NodeJS.CallSite | undefined;
  /** The script's name as the engine has it, with any query. */
  readonly scriptName: string;
  /** Whether the frame is that of an outer call, because Bun dropped the direct caller's. */
  readonly isIndirect: boolean;
  /** Gives source-mapped positions: the runner's `prepareStackTrace` hook, or else a stack for the engine to format. */
  private readonly mapper: StackHook | UnreadStack;
  private resolved: { position: Position | undefined } | undefined;

  constructor(boundary: Boundary) {
    const caller = isBun ? bunCaller(boundary) : undefined;
    let depth = 1;
    let frame = caller ? caller.frame : captureRawFrames(boundary, depth)[0];
    let name = frame?.getFileName();
    if (!name && !caller) {
      // Called by native code, such as `Reflect.apply`, or by `eval`.
      depth = 4;
      frame = captureRawFrames(boundary, depth).find((each) => each.getFileName());
      name = frame?.getFileName();
    }
    this.frame = frame;
    this.scriptName = name ?? "";
    this.isIndirect = caller?.isIndirect === true;
    // The raw frames of Bun and Deno are mapped already.
    this.mapper = isBun || isDeno ? {} : (currentHook() ?? captureStack(boundary, depth));
  }

  /** The file that the runner loaded. */
  get script(): string | undefined {
    return scriptPath(this.scriptName) ?? (isBun ? Bun.main : undefined);
  }

  /** The file that the user wrote. */
  get file(): string | undefined {
    const { script } = this;
    const map = script === undefined ? undefined : diskMapOf(script);
    if (map === undefined) return script;
    return map.only ?? (this.ranFromDisk(map) ? this.raw(map.original) : this.position)?.file ?? script;
  }

  /** The position in the file that the user wrote, as far as the runner and source maps tell. */
  get position(): Position | undefined {
    this.resolved ??= { position: this.resolve() };
    return this.resolved.position;
  }

  private resolve(): Position | undefined {
    const script = scriptPath(this.scriptName);
    if (script === undefined) return undefined;
    const map = diskMapOf(script);
    const inScript: InScript = map?.original ?? ((line, column) => ({ file: script, line, column }));
    const { mapper, frame } = this;
    if (map !== undefined && this.ranFromDisk(map)) return this.raw(inScript);
    const lines = frameLines(typeof mapper === "function" ? formatted(mapper, frame ? [frame] : []) : mapper);
    // A test's own `Error.prepareStackTrace` may give anything.
    if (lines.length === 0) return this.raw(inScript);
    // A source map can point to a file that does not exist. Then the raw position is used, if the script ran unchanged.
    const isUnchanged = (): boolean => frame?.getScriptHash?.() === scriptHashOf(quickRead(script) ?? "");
    return positionFromStack(lines, script, inScript, map?.sources) ?? (isUnchanged() ? this.raw(inScript) : undefined);
  }

  /** Whether the engine ran the compiled file unchanged. If so its map applies to the raw frame, and no stack string is needed. */
  private ranFromDisk(map: DiskMap): boolean {
    return this.frame?.getScriptHash?.() === map.scriptHash();
  }

  private raw(inScript: InScript): Position | undefined {
    const [line, column] = [this.frame?.getLineNumber(), this.frame?.getColumnNumber()];
    return line && column ? inScript(line, column) : undefined;
  }

  /** Whether both call sites are the same call in the compiled code. */
  isAt({ frame, scriptName }: CallSite): boolean {
    return (
      scriptName === this.scriptName &&
      frame?.getLineNumber() === this.frame?.getLineNumber() &&
      frame?.getColumnNumber() === this.frame?.getColumnNumber()
    );
  }
}
