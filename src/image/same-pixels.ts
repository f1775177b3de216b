import { Refusal } from "../base/refusal";
import { didYouMean } from "../base/suggest";
import { guarded, misuse } from "../failure/raise";
import { plural } from "../failure/visible";
import { util } from "../host/builtins";
import { EXPLAIN, type Explain } from "../snapshot/stores/comparison";
import { previewArgument } from "../value/arguments";
import { isPlainObject } from "../value/kinds/object";
import { countChanged } from "./count-changed";
import { type Picture, readPng } from "./read-png";

/** How far two pictures may differ. By default they may not. */
export interface PixelOptions {
  /** From 0 to 1: how far the colour of a pixel may be off before it counts as different. 1 allows any colour. */
  threshold?: number;
  /** How many pixels may differ. */
  maxDiffPixels?: number;
}

const OPTIONS = new Map<string, [check: (value: number) => boolean, expected: string]>([
  ["threshold", [(value) => value >= 0 && value <= 1, "a number from 0 to 1"]],
  ["maxDiffPixels", [(value) => Number.isInteger(value) && value >= 0, "a whole number from 0"]],
]);

function whyWrong(options: unknown): string | undefined {
  if (ArrayBuffer.isView(options)) return "samePixels makes the comparison, so call it: { compare: samePixels() }";
  if (!isPlainObject(options)) return `the options of samePixels must be an object, not ${previewArgument(options)}`;
  for (const [name, value] of Object.entries(options)) {
    const [check, expected] = OPTIONS.get(name) ?? [];
    const known = [...OPTIONS.keys()];
    if (!check) return `unknown option "${name}"${didYouMean(name, known)}. The options are ${known.join(", ")}`;
    if (value !== undefined && !(typeof value === "number" && check(value))) {
      return `the option ${name} must be ${expected}, not ${previewArgument(value)}`;
    }
  }
  return undefined;
}

/** Returns the decoded picture, or the reason why it cannot be read. */
function pictureOf(bytes: unknown): Picture | string {
  if (!util.types.isUint8Array(bytes)) {
    throw new Refusal("samePixels compares PNG files, so the value must be bytes, such as a Buffer");
  }
  try {
    return readPng(bytes);
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/**
 * A comparison for `assertFileSnapshot` that reads two PNG files and compares their pixels.
 *
 * @example
 * assertFileSnapshot(png, "chart.png", { compare: samePixels({ threshold: 0.1, maxDiffPixels: 20 }) });
 */
export function samePixels(options: PixelOptions = {}): (stored: Uint8Array, actual: Uint8Array) => boolean {
  const wrong = whyWrong(options);
  if (wrong !== undefined) throw misuse(samePixels, wrong);
  const { threshold = 0, maxDiffPixels = 0 } = options;
  const explain: Explain = (stored, actual) => {
    const after = pictureOf(actual);
    if (typeof after === "string") throw new Refusal(`the new image ${after}`);
    if (stored === null) return "there is no stored image";
    // A stored file that cannot be read is a difference, so that a patch can repair it.
    const before = pictureOf(stored);
    if (typeof before === "string") return `the stored image ${before}`;
    const { width, height } = after;
    if (before.width !== width || before.height !== height) {
      return `the image was ${before.width}×${before.height} pixels, and is now ${width}×${height}`;
    }
    const count = countChanged(before, after, threshold);
    const differ = `${plural(count, "pixel differs", "pixels differ")} in ${width}×${height}`;
    return count <= maxDiffPixels || (maxDiffPixels > 0 ? `${differ}, and ${maxDiffPixels} may` : differ);
  };
  const compare = guarded((stored: Uint8Array, actual: Uint8Array) => explain(stored, actual) === true);
  return Object.assign(compare, { [EXPLAIN]: explain });
}
