// Node's own Buffer, which jsdom and stubs can replace on the global object.
export const { Buffer, isAscii, isUtf8 } = process.getBuiltinModule("node:buffer");
