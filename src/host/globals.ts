// The globals of globals.json, as they were when the library first loaded. The build points every use of them at these
// copies (see rolldown.config.mjs), so code elsewhere writes `JSON.stringify` and no stub of a test reaches it.
import names from "./globals.json";

type Members = Record<string, unknown>;

/** An object that tests put stubs on, and a copy of the members that it had at load. */
export type Original = readonly [owner: object, members: Members];

interface Captured {
  globals: Members;
  statics: Record<string, object>;
  originals: Original[];
}

// The build does not rewrite globals that are reached through this alias.
const real = globalThis;

function copyMembers(owner: object, keys: readonly string[]): Members {
  return real.Object.fromEntries(keys.map((key) => [key, (owner as Members)[key]]));
}

/** The functions of an object, except `Error.prepareStackTrace`, which runners change during a run. */
function functionsOf(owner: object): Members {
  const isFunction = (key: string): boolean =>
    key !== "prepareStackTrace" && typeof real.Object.getOwnPropertyDescriptor(owner, key)?.value === "function";
  return copyMembers(owner, real.Object.getOwnPropertyNames(owner).filter(isFunction));
}

function captureGlobals(): Captured {
  const globals = copyMembers(real, [...names.constructors, ...names.withStatics, ...names.others]);
  const statics: Captured["statics"] = {
    process: copyMembers(real.process, names.processMembers),
    datePrototype: copyMembers(real.Date.prototype, names.datePrototype),
  };
  const originals: Original[] = [
    [real, globals],
    [real.process, copyMembers(real.process, ["cwd", "env", "getBuiltinModule"])],
  ];
  for (const name of names.withStatics) {
    const members = functionsOf(globals[name] as object);
    originals.push([globals[name] as object, members]);
    // `Promise.all` and similar functions need a constructor as `this`, and call its `resolve`.
    statics[name] = name === "Promise" ? real.Object.assign(real.Promise.bind(undefined), members) : members;
  }
  return { globals, statics, originals };
}

// After `jest.resetModules()` this file runs again, by which time the stubs are in place, so the first copies are kept.
const KEY = "__testBetterGlobals__";
if (!(KEY in real)) real.Object.defineProperty(real, KEY, { value: captureGlobals(), configurable: true });

export const { statics, originals } = (real as unknown as Record<typeof KEY, Captured>)[KEY];
