import type { PathStep } from "./path";
import type { Node } from "./tree";

/** What the files in kinds/ use to read the parts of a value. */
export interface Reader {
  readonly sortKeys: boolean;
  readonly maxSize: number;
  readonly depth: number;
  /** Reads a value one step further in. */
  child(value: unknown, step: PathStep): Node;
  /** Reads a property one step further in. Its getter may throw. */
  property(owner: object, key: PropertyKey, step: PathStep): Node;
  /** The same for several properties, each under its own name. */
  properties(owner: object, names: readonly string[]): Node[];
  /** Whether the current value, or one that it lies in, has this prototype. */
  isInside(prototype: object | null): boolean;
  /** Adds to the size estimate, for text that is not read through `child`. */
  count(characters: number): void;
  /** Reads a value that stands in for the current one. */
  read(value: unknown): Node;
}
