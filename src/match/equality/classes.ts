// Sorts values into classes of equal ones by hashing, so that many plain values take linear time.

import { hash } from "../../base/hash";
import { isObjectLike, isThenable } from "../../base/thenable";
import { printTree } from "../../value/print";
import { isPrimitive, type Node } from "../../value/tree";
import { REST } from "../collections/rest";
import { type Miss, runMatcher } from "../rules/verdict";
import { Equal, ruleIn } from "./equal";
import { wholeTree } from "./trees";

/** Whether comparing with this tree always gives yes or no: it holds no matcher, promise or unreadable value. */
function isPlain(node: Node): boolean {
  if (isPrimitive(node)) return true;
  const { source } = node;
  if (source === REST || isThenable(source) || (isObjectLike(source) && ruleIn(source))) return false;
  if (node.kind === "atom") return node.fault === undefined;
  return node.kind === "list" ? node.items.every(isPlain) : node.values.every(isPlain) && node.keys.every(isPlain);
}

export class EqualityClasses {
  /** The indexes of the values in each class. Classes are in order of first occurrence. */
  readonly all: number[][] = [];
  /** False if some value is not plain, so that comparing each pair could give another result than the classes. */
  arePlain = true;
  /** The first comparison that was undecided. */
  doubt: Miss | undefined;
  private readonly byIdentity = new Map<unknown, number[][]>();
  private readonly byText = new Map<string, number[][]>();
  private readonly minusZero: number[][] = [];
  /**
   * The classes of values with too many shared references to print. They have no hash, so each object is compared with
   * them.
   */
  private readonly graphs: number[][] = [];

  constructor(private readonly values: readonly unknown[]) {
    values.forEach((value, index) => {
      const { bucket, plain } = this.bucketOf(value);
      this.arePlain &&= plain;
      const known = this.classIn(this.candidatesFor(bucket, value), value);
      if (known) known.push(index);
      else {
        const members = [index];
        bucket.push(members);
        this.all.push(members);
      }
    });
  }

  /** The indexes of the values equal to this one. Equal values get the same array. Undefined if hashing cannot tell. */
  equalTo(value: unknown): readonly number[] | undefined {
    const { bucket, plain } = this.bucketOf(value);
    if (!plain || this.graphs.length > 0) return undefined;
    // A value that prints alike but is not equal may be undecided, so the caller has to compare each element.
    return this.classIn(bucket, value) ?? (bucket.length === 0 ? [] : undefined);
  }

  private candidatesFor(bucket: number[][], value: unknown): number[][] {
    if (bucket === this.graphs) return this.all;
    return typeof value === "object" && this.graphs.length > 0 ? [...bucket, ...this.graphs] : bucket;
  }

  private classIn(bucket: number[][], value: unknown): number[] | undefined {
    if (typeof value !== "object") return bucket[0];
    return bucket.find(([first]) => {
      const outcome = runMatcher(new Equal(value), this.values[first as number]);
      if (outcome !== true && outcome.undecided) this.doubt ??= outcome;
      return outcome === true;
    });
  }

  private bucketOf(value: unknown): { bucket: number[][]; plain: boolean } {
    // To a Map -0 and 0 are one key.
    if (Object.is(value, -0)) return { bucket: this.minusZero, plain: true };
    if (typeof value !== "object") return { bucket: bucketIn(this.byIdentity, value), plain: value !== REST };
    const whole = wholeTree(value);
    if (whole === undefined) return { bucket: this.graphs, plain: false };
    const { tree } = whole;
    const text = printTree(tree, "debug", { maxSize: Infinity, lenient: true });
    return { bucket: bucketIn(this.byText, bucketKey(text)), plain: isPlain(tree) };
  }
}

/** V8 hashes a string of over 16,383 characters by its length alone. */
const bucketKey = (text: string): string => (text.length > 10_000 ? hash(text) : text);

function bucketIn<Key>(buckets: Map<Key, number[][]>, key: Key): number[][] {
  let bucket = buckets.get(key);
  if (bucket === undefined) {
    bucket = [];
    buckets.set(key, bucket);
  }
  return bucket;
}
