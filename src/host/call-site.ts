import { fs, path } from "./builtins";
import { framePaths } from "./paths";
import { type DiskMap, diskMapOf, type Position } from "./source-map";
import { type Boundary, captureRawFrames, captureStack, frameLines, parseFrame, type UnreadStack } from "./stack";

type InScript = DiskMap["original"];

const scripts = new Map<string, string | undefined>();

function existingPath(name: string): string | undefined {
  return framePaths(name).find((file) => fs.existsSync(file));
}

function scriptPath(name: string): string | undefined {
  if (!scripts.has(name)) scripts.set(name, existingPath(name));
  return scripts.get(name);
}

const withoutEnding = (file: string): string => file.slice(0, file.length - path.extname(file).length);

/** The place where a public function was called. Making one costs a few microseconds; `position` does the rest. */
export class CallSite {
  /** The frame as the engine ran it. Bun has none for a tail call. */
  readonly frame: NodeJS.CallSite | undefined;
  /** The script's name as the engine has it, with any query. */
  readonly scriptName: string;
  private readonly unread: UnreadStack;
  private resolved: { position: Position | undefined } | undefined;

  constructor(boundary: Boundary) {
    let depth = 1;
    let frame = captureRawFrames(boundary, depth)[0];
    let name = frame?.getFileName();
    if (!name) {
      // Called by native code, such as `Reflect.apply`, or by `eval`.
      depth = 4;
      frame = captureRawFrames(boundary, depth).find((each) => each.getFileName());
      name = frame?.getFileName();
    }
    this.frame = frame;
    this.scriptName = name ?? "";
    this.unread = captureStack(boundary, depth);
  }

  /** The file that the runner loaded. */
  get script(): string | undefined {
    return scriptPath(this.scriptName) ?? (globalThis as { Bun?: { main: string } }).Bun?.main;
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
    // A test's own `Error.prepareStackTrace` may give anything.
    return frameLines(this.unread).length > 0 ? this.reported(script, inScript) : this.raw(inScript);
  }

  /** Then the raw frame tells the file in a bundle, and a passing assertion needs no stack string. */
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

  /** What the stack string says. A position that is still in the script goes through `inScript`, so none is mapped twice. */
  private reported(script: string, inScript: InScript): Position | undefined {
    for (const { name, line, column } of frameLines(this.unread).flatMap(parseFrame)) {
      const files = framePaths(name);
      if (files.includes(script)) return inScript(line, column);
      // tsx reports a .mts or .cts file as .ts.
      const renamed = /\.[cm]ts$/.test(script) && files.some((file) => withoutEnding(file) === withoutEnding(script));
      const file = renamed ? script : existingPath(name);
      if (file !== undefined) return { file, line, column };
    }
    return undefined;
  }
}
