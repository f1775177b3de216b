// The neutral form of any value. Redaction, the formats and `eq` all work on it, never on the value itself.

/** A primitive is its own node, which keeps the trees of large values small. */
export type Primitive = string | number | boolean | null | undefined | bigint;

export type Node = Primitive | Atom | List | Dict;

/** A leaf that plain data cannot express: a date, a symbol, a function, a run of holes, a cycle. */
export interface Atom {
  readonly kind: "atom";
  readonly tag: string;
  /** For `holes` their number, for `cycle` the number of steps up to the value that it refers to. */
  readonly value: Primitive;
  /** The value that this node was made from. A node that a redaction or scrubber wrote has none. */
  readonly source: unknown;
  /** Why the node cannot be stored. The error is thrown only at printing, so a redaction can still remove the node. */
  readonly fault?: Fault;
}

export interface Fault {
  describe(path: string): string;
  cause?: unknown;
}

/** An array, Set or typed array. Its extra properties are a last item, a dict tagged `props`. */
export interface List {
  readonly kind: "list";
  /** Empty for a plain array. */
  readonly tag: string;
  readonly items: readonly Node[];
  readonly source: unknown;
}

/** An object, Map or anything else with keys. */
export interface Dict {
  readonly kind: "dict";
  /** Empty for a plain object. */
  readonly tag: string;
  /** Objects of one shape share this array. */
  readonly keys: readonly Node[];
  readonly values: readonly Node[];
  /** The order of the keys is part of the value, as in a Map. */
  readonly ordered: boolean;
  readonly source: unknown;
}

export function atom(tag: string, value?: Primitive, source?: unknown): Atom {
  return { kind: "atom", tag, value, source };
}

export function list(tag: string, items: readonly Node[], source?: unknown): List {
  return { kind: "list", tag, items, source };
}

export function dict(
  tag: string,
  keys: readonly Node[],
  values: readonly Node[],
  ordered: boolean,
  source?: unknown,
): Dict {
  return { kind: "dict", tag, keys, values, ordered, source };
}

export function faulty(tag: string, source: unknown, fault: Fault): Atom {
  return { kind: "atom", tag, value: undefined, source, fault };
}

export function isPrimitive(node: Node): node is Primitive {
  return typeof node !== "object" || node === null;
}

export function isContainer(node: Node): node is List | Dict {
  return !isPrimitive(node) && node.kind !== "atom";
}

export function isHoles(node: Node): node is Atom & { value: number } {
  return !isPrimitive(node) && node.tag === "holes";
}

export function isProps(node: Node): node is Dict {
  return !isPrimitive(node) && node.tag === "props";
}

export function sameKeys(a: readonly Node[], b: readonly Node[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = a.length - 1; index >= 0; index--) if (a[index] !== b[index]) return false;
  return true;
}

/** How many indexes of its list an item takes up. */
export function indexCount(item: Node): number {
  return isPrimitive(item) ? 1 : item.tag === "holes" ? ((item as Atom).value as number) : item.tag === "props" ? 0 : 1;
}

/** The value that a node stands for. */
export function sourceOf(node: Node): unknown {
  return isPrimitive(node) ? node : node.source;
}

/** The built-in kind in a tag: `Set` for both `Set` and `Registry:Set`. */
export function baseTag(node: Atom | List | Dict): string {
  return node.tag.startsWith("class:") ? node.tag : node.tag.slice(node.tag.lastIndexOf(":") + 1);
}
