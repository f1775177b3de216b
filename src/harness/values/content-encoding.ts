// `fetch` decompresses a body, but a Response or Request that was made in the process is still compressed.
import { errorCode, Refusal } from "../../base/refusal";
import { inMegabytes } from "./memory";

const DECODERS = new Map([
  ["gzip", "gunzipSync"],
  ["x-gzip", "gunzipSync"],
  ["deflate", "inflateSync"],
  ["br", "brotliDecompressSync"],
  ["zstd", "zstdDecompressSync"],
]);

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

/** The codings that a Content-Encoding header names, in the order in which to decode them. */
export function codingsOf(header: string | null): string[] {
  return (header?.toLowerCase().match(/[^\s,]+/g) ?? []).filter((coding) => coding !== "identity").reverse();
}

/** Undefined if the bytes are not in these codings, or this runtime cannot read one of them. */
export function decompressed(bytes: Buffer, codings: readonly string[], most: number): Buffer | undefined {
  const zlib = process.getBuiltinModule("node:zlib") as unknown as Record<string, Decoder | undefined>;
  let result: Buffer | undefined = bytes;
  try {
    for (const coding of codings) {
      result &&= zlib[DECODERS.get(coding) ?? ""]?.(result, { maxOutputLength: Math.floor(most) });
    }
    return result;
  } catch (error) {
    if (errorCode(error) !== "ERR_BUFFER_TOO_LARGE") return undefined;
    throw new Refusal(`it decompresses to more than ${inMegabytes(most)}, which would not fit in memory`);
  }
}
