import { Buffer } from "./buffer";

/** The first `length` hex digits of SHA-256. Text is hashed as UTF-16LE, in which lone surrogates stay distinct. */
export function hash(data: string | Uint8Array, length = 16): string {
  return process
    .getBuiltinModule("node:crypto")
    .createHash("sha256")
    .update(typeof data === "string" ? Buffer.from(data, "utf16le") : data)
    .digest("hex")
    .slice(0, length);
}

/** Hex digits that no other process or thread has, even where a test has seeded `Math.random`. */
export function randomId(): string {
  return process.getBuiltinModule("node:crypto").randomBytes(6).toString("hex");
}
