// node:crypto is slow to load, so it is loaded on demand, when a test may already have stubbed it. We therefore avoid
// the functions that tests often stub, such as `createHash` and `randomBytes`.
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
