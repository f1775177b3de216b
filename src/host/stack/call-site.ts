import { fs, path } from "../builtins";
import { oneSpelling, quickRead } from "../files";
import { framePaths, onlyFramePath } from "../paths";
import { isBun, isDeno } from "../runtime";
import {
  type Boundary,
  bunCaller,
  captureRawFrames,
  captureStack,
  currentHook,
  formatted,
  frameLines,
  type Hook,
  parseFrame,
  type UnreadStack,
} from "./frames";
import { type DiskMap, diskMapOf, type Position, scriptHashOf } from "./source-map";

declare const Bun: { main: string };

type InScript = DiskMap["original"];

const scripts = new Map<string, string | undefined>();

function existingPath(name: string): string | undefined {
  const only = onlyFramePath(name);
  const file = only !== undefined && fs.existsSync(only) ? only : framePaths(name).find((each) => fs.existsSync(each));
  return file && oneSpelling(file);
}

function scriptPath(name: string): string | undefined {
  if (!scripts.has(name)) scripts.set(name, existingPath(name));
  return scripts.get(name);
}

const withoutEnding = (file: string): string => file.slice(0, file.length - path.extname(file).length);

/** A runner reports a source under the map's `sourceRoot`, where there may be no such file. */
function onlyNamed(name: string, sources: string[]): string | undefined {
  const [only, ...more] = sources.filter((source) => path.basename(source) === name);
  return more.length === 0 ? only : undefined;
}

/** What the stack string says. A position that is still in the script goes through `inScript`, so none is mapped twice. */
function reported(lines: string[], script: string, inScript: InScript, sources: string[] = []): Position | undefined {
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

/** The place where a public function was called. Making one costs a few microseconds; `position` does the rest. */
export class CallSite {
  /** The frame as the engine ran it. Bun has none for a tail call. */
  readonly frame: NodeJS.CallSite | undefined;
  /** The script's name as the engine has it, with any query. */
  readonly scriptName: string;
  /** The frame is that of a call further out, which led here through a library. */
  readonly isIndirect: boolean;
  /** The runner's hook that maps raw frames, or where the engine itself does that, a second capture. */
  private readonly mapper: Hook | UnreadStack;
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
    // A map can lead the stack to a file that is not there, which leaves only the place in the script.
    const isUnchanged = (): boolean => frame?.getScriptHash?.() === scriptHashOf(quickRead(script) ?? "");
    return reported(lines, script, inScript, map?.sources) ?? (isUnchanged() ? this.raw(inScript) : undefined);
  }

  /** Whether the engine ran the compiled file unchanged. If so its map applies to the raw frame, and no stack string is needed. */
  private ranFromDisk(map: DiskMap): boolean {
    return this.frame?.getScriptHash?.() === map.scriptHash();
  }

  private raw(inScript: InScript): Position | undefined {
    const [line, column] = [this.frame?.getLineNumber(), this.frame?.getColumnNumber()];
    return line && column ? inScript(line, column) : undefined;
  }

  /** Whether both are one call in the code that ran. */
  isAt({ frame, scriptName }: CallSite): boolean {
    return (
      scriptName === this.scriptName &&
      frame?.getLineNumber() === this.frame?.getLineNumber() &&
      frame?.getColumnNumber() === this.frame?.getColumnNumber()
    );
  }
}
