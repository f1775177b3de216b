export const isBun = "Bun" in globalThis;
export const isDeno = "Deno" in globalThis;
