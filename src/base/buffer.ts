// Node's own Buffer, which jsdom and stubs can replace on the global object.
const buffer = process.getBuiltinModule("node:buffer");

export const { isAscii, isUtf8 } = buffer;

/** `Buffer` with copies of its static functions, so that a spy installed later does not affect us. */
export const Buffer: BufferConstructor = Object.defineProperties(
  buffer.Buffer.bind(undefined),
  Object.getOwnPropertyDescriptors(buffer.Buffer),
);

/** Splits a file's bytes into lines, without decoding: the whole file may be too long for a string. */
export function* linesOf(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; ) {
    const found = bytes.indexOf(10, start);
    const end = found < 0 ? bytes.length : found;
    yield bytes.subarray(start, end);
    start = end + 1;
  }
}
