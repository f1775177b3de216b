// Node's own Buffer, which jsdom and stubs can replace on the global object.
const buffer = process.getBuiltinModule("node:buffer");

export const { isAscii, isUtf8 } = buffer;

/** The class itself, with copies of its static functions, which a later spy does not reach. */
export const Buffer: BufferConstructor = Object.defineProperties(
  buffer.Buffer.bind(undefined),
  Object.getOwnPropertyDescriptors(buffer.Buffer),
);

/** The lines of a file that can be longer than a string may be. */
export function* linesOf(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; ) {
    const found = bytes.indexOf(10, start);
    const end = found < 0 ? bytes.length : found;
    yield bytes.subarray(start, end);
    start = end + 1;
  }
}
