import { Refusal } from "../base/refusal";
import type { Failure } from "../failure/failure";
import { type CallOrigin, captureOrigin, failureFrom } from "../failure/raise";
import { dismiss, TestError } from "../failure/test-error";
import { path } from "../host/builtins";
import { env } from "../host/env";
import type { CallSite } from "../host/stack/call-site";
import { type Boundary, frameLines, isOwnFrame, type UnreadStack } from "../host/stack/frames";
import { isNodeTestLoaded } from "./runner-context";

type FrameCaller = (callee: Boundary, ...args: unknown[]) => unknown;

/**
 * Whether `call` should fake its frame. Only node:test and Playwright need that, and V8's coverage would mistake the
 * fake script for the test file.
 */
const canStandIn = (): boolean => (isNodeTestLoaded() || "__pw_initiator__" in process) && !env("NODE_V8_COVERAGE");

/** Where the user declared something that runs later, when the user's frames are no longer on the stack. */
export class DeclarationSite implements CallOrigin {
  readonly site: CallSite;
  private readonly whole: UnreadStack;
  private caller: FrameCaller | undefined;

  /** `boundary` is the public function that is running. */
  constructor(boundary: Boundary) {
    ({ site: this.site, stack: this.whole } = captureOrigin(boundary));
  }

  /** The stack up to our first frame, since a spec's block is called by this library. */
  get stack(): UnreadStack {
    const frames = frameLines(this.whole);
    const end = frames.findIndex(isOwnFrame);
    return { stack: (end > 0 ? frames.slice(0, end) : frames).join("\n") };
  }

  /** The folder of the user's file, from which relative paths are resolved. */
  get folder(): string {
    const { file } = this.site;
    return file === undefined ? process.cwd() : path.dirname(file);
  }

  /** An error whose location and stack are those of the declaration. */
  error(failure: Failure): TestError {
    return failureFrom(this, failure);
  }

  usage(summary: string): TestError {
    return this.error({ kind: "usage", summary });
  }

  /** Runs `work`, and turns a `Refusal` from it into an error at this place. */
  guard<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof Refusal ? this.usage(error.message) : error;
    }
  }

  /** Runs `work`, which builds a matcher, and moves its `TestError` about a bad argument to this place. */
  adopt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof TestError)) throw error;
      dismiss(error);
      throw this.usage(error.summary);
    }
  }

  /**
   * Calls a runner's function from a frame that has this place's script and position. node:test and Playwright take
   * the frame that called `test` for the test's location, in reports and in filters, and that would be this library.
   */
  call(callee: Boundary, ...args: unknown[]): unknown {
    this.caller ??= this.compileCaller();
    return this.caller(callee, ...args);
  }

  private compileCaller(): FrameCaller {
    const { frame, scriptName } = this.site;
    const [line, column] = [frame?.getLineNumber(), frame?.getColumnNumber()];
    if (!line || !column || !canStandIn()) return (callee, ...args) => Reflect.apply(callee, undefined, args);
    const source = `(callee, ...args) =>\n${" ".repeat(column - 1)}callee(...args)`;
    return process.getBuiltinModule("node:vm").runInThisContext(source, { filename: scriptName, lineOffset: line - 2 });
  }
}

/** Wraps `work` as a public function. `work` gets the place of each call, and a `Refusal` from it is reported there. */
export function placed<Args extends unknown[], Result>(
  work: (place: DeclarationSite, ...args: Args) => Result,
): (...args: Args) => Result {
  return function boundary(...args) {
    const place = new DeclarationSite(boundary);
    return place.guard(() => work(place, ...args));
  };
}
