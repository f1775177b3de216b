// The entry points get the library's bundle through this file.
//
// Jest runs each test file in a sandbox of its own, and compiles every package again for it. For a small test file
// that takes longer than its tests. So under Jest the bundle is compiled once for each worker, and then evaluated in
// each sandbox as Jest would do it: every test file still has its own copy, with its own state, classes and mocks.
import type { Context, Script } from "node:vm";
import { underJest } from "./run/runner";

declare const jest: unknown;

const vm = process.getBuiltinModule("node:vm");
const BUNDLE = process.getBuiltinModule("node:path").join(__dirname, "library.js");

/**
 * The `vm` context of this sandbox. The only way to get it from inside is as the `this` of a getter on the global
 * object.
 */
function currentSandbox(): Context | undefined {
  const key = "__testBetterSandbox__";
  let sandbox: Context | undefined;
  const get = function (this: Context): void {
    sandbox = this;
  };
  Reflect.defineProperty(globalThis, key, { configurable: true, get });
  Reflect.get(globalThis, key);
  Reflect.deleteProperty(globalThis, key);
  return sandbox && vm.isContext(sandbox) ? sandbox : undefined;
}

/** A set-up file may have put a spy on `fs`, which can throw or return anything. */
function readBundle(): string | undefined {
  try {
    const code = process.getBuiltinModule("node:fs").readFileSync(BUNDLE, "utf8");
    return code.startsWith('"use strict"') ? code : undefined;
  } catch {
    return undefined;
  }
}

/** The bundle as a function of a module's variables. It is kept on `vm`, which all the sandboxes of a worker share. */
function compiledBundle(): Script | undefined {
  const key = Symbol.for(`test-better.compiled ${BUNDLE}`);
  const code = key in vm ? undefined : readBundle();
  if (code !== undefined) {
    const wrapped = `(function (exports, require, __filename, __dirname, jest) {\n${code}\n})`;
    Object.defineProperty(vm, key, { value: new vm.Script(wrapped, { filename: BUNDLE, lineOffset: -1 }) });
  }
  return Reflect.get(vm, key);
}

const sandbox = underJest ? currentSandbox() : undefined;
const evaluate = sandbox && compiledBundle()?.runInContext(sandbox);

if (evaluate) evaluate(module.exports, require, BUNDLE, __dirname, typeof jest === "undefined" ? undefined : jest);
else module.exports = require(BUNDLE);
