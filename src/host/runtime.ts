export const isBun = "Bun" in globalThis;
export const isDeno = "Deno" in globalThis;

/** Also with `injectGlobals: false`, where there is no `jest`. */
export const underJest = Symbol.for("jest-native-promise") in globalThis;
