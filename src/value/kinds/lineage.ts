// What all the instances of one prototype have in common, worked out once.
import { classTag } from "../tags";
import { isPlainPrototype } from "./object";

export interface Lineage {
  readonly tag: string;
  /** The prototypes, the nearest first, without `Object.prototype`. */
  readonly prototypes: readonly object[];
  /** The prototypes that belong to no class, as in `Object.create(defaults)`. Their properties count as data. */
  readonly defaults: readonly object[];
  /** The getters whose own code reads a `#private` field. One that computes from public fields would add only noise. */
  readonly privateGetters: readonly string[];
}

/** `this.#x`, or the helper that TypeScript, Babel, esbuild or swc writes for it. */
const READS_PRIVATE = /\.#|private_?(?:field_?)?get/i;

export function readsPrivate(method: unknown): boolean {
  return typeof method === "function" && READS_PRIVATE.test(Function.prototype.toString.call(method));
}

export function gettersOf(prototypes: readonly object[], test: (getter: unknown) => unknown = Boolean): string[] {
  const names = prototypes.flatMap((prototype) =>
    Object.getOwnPropertyNames(prototype).filter((name) => test(Object.getOwnPropertyDescriptor(prototype, name)?.get)),
  );
  return [...new Set(names)];
}

const isClassPrototype = (prototype: object): boolean =>
  Object.hasOwn(prototype, "constructor") && typeof prototype.constructor === "function";

const NO_CLASS: Lineage = { tag: "null-prototype", prototypes: [], defaults: [], privateGetters: [] };
const lineages = new WeakMap<object, Lineage>();

export function lineageOf(value: object): Lineage {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === null) return NO_CLASS;
  let lineage = lineages.get(prototype);
  if (lineage === undefined) {
    const prototypes = isPlainPrototype(prototype) ? [] : [prototype, ...lineageOf(prototype).prototypes];
    const defaults = prototypes.filter((each) => !isClassPrototype(each));
    lineage = { tag: classTag(value), prototypes, defaults, privateGetters: gettersOf(prototypes, readsPrivate) };
    lineages.set(prototype, lineage);
  }
  return lineage;
}
