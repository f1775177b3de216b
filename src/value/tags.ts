import { atom, isPrimitive, type Node } from "./tree";

// Tags with a fixed meaning. A class of the user's that has one of these names is tagged `class:Name`.
const RESERVED =
  /^(undefined|bigint|symbol|function|cycle|holes|props|prop|value|pairs|class|anonymous|for|markup|Array|Map|Set|Date|RegExp|Number|String|Boolean|BigInt|Symbol|URL|URLSearchParams|Headers|FormData|DataView|Buffer|Arguments|(Shared)?ArrayBuffer|(Big)?(Int|Uint|Float)\d+(Clamped)?Array)$/;

/** The name of the class that made an object. */
export function className(value: object): string {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === null) return "null-prototype";
  const name: unknown = (prototype as { constructor?: { name?: unknown } }).constructor?.name;
  return typeof name === "string" && name !== "" ? name : "anonymous";
}

/** The tag of an instance that is none of the built-in kinds. */
export function classTag(value: object): string {
  const name = className(value);
  return name !== "anonymous" && RESERVED.test(name) ? `class:${name}` : name;
}

/** The tag of a value of a built-in kind: `Map`, or `Registry:Map` for a subclass. */
export function kindTag(value: object, kind: string): string {
  const name = className(value);
  return name === kind ? kind : `${name}:${kind}`;
}

/** `node` as the content of a value with the given tag, as for the result of `toJSON`. */
export function retag(node: Node, tag: string, source: unknown): Node {
  if (isPrimitive(node)) {
    const inner = node === undefined ? ":undefined" : typeof node === "bigint" ? ":bigint" : "";
    return atom(tag + inner, node, source);
  }
  if (node.tag === "cycle") return node;
  return { ...node, tag: node.tag === "" ? tag : `${tag}:${node.tag}`, source };
}
