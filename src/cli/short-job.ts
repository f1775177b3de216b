import { isBun, isDeno } from "../host/runtime";

/**
 * Tells the engine that the work will be over in about a second. Node 20's V8 has only its most thorough optimiser, and
 * on the parser that uses as much processor time as the work itself, for code that comes too late to pay it back.
 */
export function expectShortJob(): void {
  if (isBun || isDeno || !process.versions.v8.startsWith("11.")) return;
  // A built-in module that loads after the flags have changed cannot use its code cache.
  process.getBuiltinModule("node:crypto");
  process.getBuiltinModule("node:v8").setFlagsFromString("--no-turbo-inlining --interrupt-budget=400000");
}
