import { Refusal, reasonOf } from "../base/refusal";
import { readArray } from "./kinds/array";
import { readExotic } from "./kinds/exotic";
import { readFunction } from "./kinds/leaves";
import { isPlainPrototype } from "./kinds/object";
import { readPlainObject } from "./kinds/plain-object";
import { readSymbol } from "./kinds/properties";
import { DEFAULT_MAX_SIZE, isStackOverflow, MAX_DEPTH, outOfStack, tooDeep, tooLarge } from "./limits";
import type { PathStep } from "./path";
import type { Reader } from "./reader";
import { runSerializer, type Serializer } from "./serializers";
import { atom, faulty, isContainer, isPrimitive, type Node } from "./tree";

export interface BuildOptions {
  sortKeys?: boolean;
  serializers?: readonly Serializer[];
  maxSize?: number;
  /** Read an object each time it occurs, because the serializers may answer differently the second time. */
  rereads?: boolean;
}

// A tree takes more memory than its text. So past this many objects, or characters in a repeated part, we first measure
// the value without keeping any nodes, and build the tree only if it fits.
const MEASURE_FIRST_AT = 400_000;
const MEASURE_FIRST = Symbol("measure first");

/** A part whose text has this many characters is read only once where a value refers to it many times. */
const LARGE = 10_000;

interface LargePart {
  node: Node;
  size: number;
  objects: number;
}

/** An object that is being read, linked to the objects that contain it. */
interface Ancestor {
  readonly value: object;
  readonly depth: number;
  /**
   * The number of ancestors. Unlike `depth`, it also counts a value that replaces another, such as a `toJSON` result.
   */
  readonly level: number;
  readonly outer: Ancestor | undefined;
  /** A serializer's result is being read in its place. */
  isSerialized: boolean;
}

const NONE: readonly never[] = [];

class TreeBuilder implements Reader {
  readonly sortKeys: boolean;
  readonly maxSize: number;
  depth = 0;
  private readonly serializers: readonly Serializer[];
  private readonly steps: PathStep[] = [];
  private innermost: Ancestor | undefined;
  /** A lower bound for the length of the text. Strings cost no memory here, so in a small tree only the printer counts them. */
  private size = 0;
  private objects = 0;
  private cycles = 0;
  /** The large parts read so far. They are kept by depth, since indentation changes a part's size. */
  private largeParts: Array<Map<object, LargePart> | undefined> | undefined;
  /** Whether strings, numbers and booleans can be used as nodes directly, with no serializer to ask. */
  private readonly isDirect: boolean;

  constructor(
    private readonly options: BuildOptions,
    private readonly mode: "try" | "measure" | "build",
  ) {
    this.sortKeys = options.sortKeys ?? true;
    this.maxSize = options.maxSize ?? DEFAULT_MAX_SIZE;
    this.serializers = options.serializers ?? NONE;
    this.isDirect = this.serializers.length === 0 && mode !== "measure";
  }

  child(value: unknown, step: PathStep): Node {
    const { depth } = this;
    if (this.isDirect && (typeof value === "string" || typeof value === "number" || typeof value === "boolean")) {
      this.size += 2 * depth + 3;
      return value;
    }
    this.steps[depth] = step;
    this.depth = depth + 1;
    const before = this.size;
    // Calls `readObject` directly to save a stack frame, since the stack has to last for 1,000 levels.
    const node = typeof value === "object" && value !== null ? this.readObject(value, undefined) : this.read(value);
    // A key or a leaf takes a line. A container in a list shares the line of its first part.
    if (typeof step === "string") this.count(2 * depth + step.length + 2);
    else if (this.size === before) this.count(2 * depth + (isContainer(node) ? 5 : 3));
    if (this.mode === "measure" && !isContainer(node))
      this.count(String(isPrimitive(node) ? node : (node.value ?? "")).length);
    this.depth = depth;
    return this.mode === "measure" ? null : node;
  }

  count(characters: number): void {
    this.size += characters;
    // A `maxSize` below the default applies only after redaction, so the printer enforces it.
    if (this.size > this.maxSize && this.size > DEFAULT_MAX_SIZE)
      throw tooLarge(this.steps.slice(0, this.depth), this.maxSize);
  }

  isInside(prototype: object | null): boolean {
    let each = this.innermost;
    while (each !== undefined && Object.getPrototypeOf(each.value) !== prototype) each = each.outer;
    return each !== undefined;
  }

  property(owner: object, key: PropertyKey, step: PathStep): Node {
    let value: unknown;
    try {
      value = (owner as Record<PropertyKey, unknown>)[key];
    } catch (cause) {
      return thrown("the getter", owner, cause);
    }
    return this.child(value, step);
  }

  properties(owner: object, names: readonly string[]): Node[] {
    const { isDirect } = this;
    const count = names.length;
    const values = new Array<Node>(count);
    let direct = 0;
    for (let index = 0; index < count; index++) {
      const name = names[index] as string;
      let value: unknown;
      try {
        value = (owner as Record<string, unknown>)[name];
      } catch (cause) {
        values[index] = thrown("the getter", owner, cause);
        continue;
      }
      if (isDirect && (typeof value === "string" || typeof value === "number" || typeof value === "boolean")) {
        direct++;
        values[index] = value;
      } else values[index] = this.child(value, name);
    }
    this.size += direct * (2 * this.depth + 3);
    return values;
  }

  read(value: unknown, without?: Serializer): Node {
    if ((typeof value === "object" && value !== null) || typeof value === "function") {
      return this.readObject(value, without);
    }
    const serialized = this.serializers.length > 0 ? this.serialize(value, without) : undefined;
    if (serialized) return serialized.node;
    return typeof value === "symbol" ? readSymbol(value) : (value as Node);
  }

  private readObject(value: object, without: Serializer | undefined): Node {
    const { innermost: outer, depth, size, objects, cycles } = this;
    let seen = outer;
    while (seen !== undefined && seen.value !== value) seen = seen.outer;
    // A serializer that wraps its value, as in `{ money: value }`, means the value itself and not a cycle.
    const isWrapped = seen?.isSerialized === true && seen.depth === depth - 1;
    if (seen !== undefined && !isWrapped) {
      this.cycles++;
      return atom("cycle", depth - seen.depth, value);
    }
    const level = outer === undefined ? 0 : outer.level + 1;
    if (depth >= MAX_DEPTH || level >= 2 * MAX_DEPTH) return tooDeep(value);
    const isReusable = without === undefined && !isWrapped;
    const known = isReusable ? this.largeParts?.[depth]?.get(value) : undefined;
    if (known !== undefined) return this.reuse(known);
    this.objects = objects + 1;
    if (objects >= MEASURE_FIRST_AT && this.mode === "try") throw MEASURE_FIRST;
    const own: Ancestor = { value, depth, level, outer, isSerialized: false };
    this.innermost = own;
    let node: Node;
    try {
      const serialized = this.serializers.length > 0 && !isWrapped && this.serializeObject(own, without);
      if (serialized) node = serialized.node;
      else if (typeof value === "function") node = readFunction(value, this);
      else if (Array.isArray(value)) node = readArray(value, this);
      else if (isPlainPrototype(Object.getPrototypeOf(value))) node = readPlainObject(value, this);
      else node = readExotic(value, this);
    } catch (cause) {
      if (cause === MEASURE_FIRST || cause instanceof Refusal) throw cause;
      this.depth = depth;
      node = isStackOverflow(cause) ? outOfStack(value, cause) : thrown("reading the value", value, cause);
    }
    this.innermost = outer;
    // A part that contains a cycle is not reused, since it would print differently in another place.
    if (this.size - size > LARGE && this.cycles === cycles && isReusable) {
      this.remember(value, { node, size: this.size - size, objects: this.objects - objects });
    }
    return node;
  }

  private remember(value: object, part: LargePart): void {
    if (this.options.rereads) return;
    this.largeParts ??= [];
    this.largeParts[this.depth] = (this.largeParts[this.depth] ?? new Map()).set(value, part);
  }

  private reuse({ node, size, objects }: LargePart): Node {
    this.objects += objects;
    // Measure first for a large repeated part too: markup is joined into one text at each level, which would take
    // seconds before it reached the limit.
    if (this.mode === "try" && Math.max(this.objects, size) > MEASURE_FIRST_AT) throw MEASURE_FIRST;
    this.count(size);
    return node;
  }

  private serializeObject(own: Ancestor, without: Serializer | undefined): { node: Node } | undefined {
    own.isSerialized = true;
    const result = this.serialize(own.value, without);
    own.isSerialized = false;
    return result;
  }

  private serialize(value: unknown, without: Serializer | undefined): { node: Node } | undefined {
    for (const serializer of this.serializers) {
      if (serializer === without) continue;
      let result: unknown;
      try {
        if (!serializer.test(value)) continue;
        result = runSerializer(serializer, value, this.serializers);
      } catch (cause) {
        return { node: thrown("the serializer", value, cause) };
      }
      if (!Object.is(result, value)) return { node: this.read(result, serializer) };
    }
    return undefined;
  }
}

function thrown(culprit: string, source: unknown, cause: unknown): Node {
  return faulty("unreadable", source, { describe: (path) => `${culprit} at ${path} threw: ${reasonOf(cause)}`, cause });
}

/** Reads any value into a tree. The value is never changed, and no iterator in it is used up. */
export function buildTree(value: unknown, options: BuildOptions = {}): Node {
  if (typeof value === "string" && !options.serializers?.length) return value;
  try {
    return new TreeBuilder(options, "try").read(value);
  } catch (error) {
    if (error !== MEASURE_FIRST) throw error;
  }
  new TreeBuilder(options, "measure").read(value);
  return new TreeBuilder(options, "build").read(value);
}
