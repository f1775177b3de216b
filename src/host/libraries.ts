import { path, withoutStubs } from "./builtins";

// Jest hands every module its own `jest`, whose `requireActual` ignores the test's mocks.
declare const jest: { requireActual?(id: string): unknown } | undefined;

/** Loads a package at first use: each costs 5 to 45 ms, again in every test file. */
export function lazyLibrary<T>(id: string | (() => string)): () => T {
  let library: T | undefined;
  return () => {
    const load = (typeof jest === "object" && jest.requireActual) || require;
    library ??= withoutStubs(() => load(typeof id === "string" ? id : id()) as T);
    return library;
  };
}

/** `lazyLibrary` for a package of pure functions. Each function runs with the test's stubs taken off the globals. */
function unstubbed<T extends object>(id: string | (() => string)): () => T {
  const library = lazyLibrary<Record<PropertyKey, unknown>>(id);
  const view = new Proxy({} as T, {
    get(_, name) {
      const member = library()[name];
      return typeof member === "function" ? (...args: unknown[]) => withoutStubs(() => member(...args)) : member;
    },
  });
  return () => view;
}

export const babel = unstubbed<typeof import("@babel/parser")>("@babel/parser");
export const recast = unstubbed<typeof import("recast")>("recast");
export const diff = unstubbed<Pick<typeof import("diff"), "diffArrays">>("diff/lib/diff/array.js");
export const fastGlob = lazyLibrary<typeof import("fast-glob")>("fast-glob");
export const picomatch = lazyLibrary<typeof import("picomatch")>("picomatch");
export const prettyFormat = lazyLibrary<typeof import("pretty-format")>("pretty-format");

// Loaded by path, because under Jest's jsdom environment "yaml" resolves to the browser build, which is ESM.
export const yaml = unstubbed<typeof import("yaml")>(() =>
  path.join(path.dirname(require.resolve("yaml/package.json")), "dist", "index.js"),
);
