import { type Node, sameKeys } from "./tree";

const SHAPES_PER_LEVEL = 8;
const MOST_KEYS = 1000;

/**
 * Keeps what was worked out for the last few lists of keys at each level of a value. Records in a list mostly have the
 * same keys, and so do the values of one assertion and the next.
 */
export class ShapeCache<T> {
  private readonly levels: Array<Array<{ keys: readonly Node[]; result: T }> | undefined> = [];

  get(keys: readonly Node[], level: number): T | undefined {
    const shapes = this.levels[level];
    if (shapes === undefined) return undefined;
    for (let index = 0; index < shapes.length; index++) {
      const shape = shapes[index] as { keys: readonly Node[]; result: T };
      if (shape.keys === keys || sameKeys(shape.keys, keys)) return shape.result;
    }
    return undefined;
  }

  set(keys: readonly Node[], level: number, result: T): T {
    // Only string keys are cached, since any other key would keep its source value from being garbage-collected.
    if (keys.length > MOST_KEYS || !keys.every((key) => typeof key === "string")) return result;
    this.levels[level] ??= [];
    if (this.levels[level].unshift({ keys, result }) > SHAPES_PER_LEVEL) this.levels[level].pop();
    return result;
  }
}
