// node:crypto is too slow to load up front, where stubs could not reach it. So the functions that tests stub, such as
// `createHash` and `randomBytes`, are not used.
import { Buffer } from "./buffer";

/** The first `length` hex digits of SHA-256. Text is hashed as UTF-16LE, in which lone surrogates stay distinct. */
export function hash(data: string | Uint8Array, length = 16): string {
  const bytes = typeof data === "string" ? Buffer.from(data, "utf16le") : data;
  return process.getBuiltinModule("node:crypto").hash("sha256", bytes, "hex").slice(0, length);
}

/** Hex digits that no other process or thread has, even where a test has seeded `Math.random`. */
export function randomId(): string {
  return process.getBuiltinModule("node:crypto").randomFillSync(Buffer.alloc(6)).toString("hex");
}
