// A merge can leave conflict markers in a `.snap` file, and a runner then finds none of its entries, or the wrong ones.
import { Refusal } from "../base/refusal";
import { isTangled, readEntries } from "../formats/snap-file";

/**
 * The entries of both sides, for the runner to compare with. Undefined if the text has no such conflict, or if it has
 * one that cannot be taken apart, which is then left to the runner.
 */
export function mergedEntries(text: string): Record<string, string> | undefined {
  try {
    return isTangled(text) ? Object.fromEntries(readEntries(text)) : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
