// Node's own Buffer, which jsdom and stubs can replace on the global object.
const buffer = process.getBuiltinModule("node:buffer");

export const { isAscii, isUtf8 } = buffer;

/** The class itself, with copies of its static functions, which a later spy does not reach. */
export const Buffer: BufferConstructor = Object.defineProperties(
  buffer.Buffer.bind(undefined),
  Object.getOwnPropertyDescriptors(buffer.Buffer),
);
