import { Buffer, util } from "../../host/builtins";
import { tooLong } from "../limits";
import type { Reader } from "../reader";
import { kindTag } from "../tags";
import { dict, list, type Node } from "../tree";
import { ELEMENT_SIZE, LONG } from "./array";
import { extraProperties } from "./properties";

function readElements(tag: string, elements: NodeJS.TypedArray, source: object, names: string[], reader: Reader): Node {
  if (elements.length > LONG && elements.length * ELEMENT_SIZE > reader.maxSize) return tooLong(source, reader.maxSize);
  reader.count(elements.length * ELEMENT_SIZE);
  const items = new Array<Node>(elements.length);
  for (let index = 0; index < elements.length; index++) items[index] = elements[index];
  const extra = extraProperties(source, reader, names);
  if (extra) items.push(extra);
  return list(tag, items, source);
}

export function readTypedArray(value: NodeJS.TypedArray, reader: Reader): Node {
  const tag = Buffer.isBuffer(value) ? "Buffer" : kindTag(value, value[Symbol.toStringTag]);
  const onlyElements = value.length > LONG && util.isDeepStrictEqual(value, value.subarray());
  return readElements(tag, value, value, onlyElements ? [] : Object.keys(value).slice(value.length), reader);
}

export function readArrayBuffer(value: ArrayBufferLike, reader: Reader): Node {
  const tag = kindTag(value, util.types.isSharedArrayBuffer(value) ? "SharedArrayBuffer" : "ArrayBuffer");
  return readElements(tag, new Uint8Array(value), value, Object.keys(value), reader);
}

export function readDataView(value: DataView, reader: Reader): Node {
  const bytes = reader.child(new Uint8Array(value.buffer, value.byteOffset, value.byteLength), "bytes");
  const extra = extraProperties(value, reader);
  const keys = ["byteOffset", "bytes", ...(extra?.keys ?? [])];
  return dict(kindTag(value, "DataView"), keys, [value.byteOffset, bytes, ...(extra?.values ?? [])], true, value);
}
