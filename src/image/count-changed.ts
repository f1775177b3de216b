// Counts the pixels that differ between two pictures of the same size.
import { lazyLibrary } from "../host/libraries";
import type { Picture } from "./read-png";

// The package pixelmatch is ESM alone, which Jest cannot load. This is its algorithm in CommonJS.
const library = lazyLibrary<typeof import("@blazediff/core/pixelmatch")>("@blazediff/core/pixelmatch");

const [BLACK, WHITE] = [0, 255];

/** The colour of a fully transparent pixel cannot be seen, so it is not compared. */
function countUnequal(a: Uint8Array, b: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < a.length; at += 4) {
    const isSameColour = a[at] === b[at] && a[at + 1] === b[at + 1] && a[at + 2] === b[at + 2];
    if (a[at + 3] !== b[at + 3] || (a[at + 3] !== 0 && !isSameColour)) count++;
  }
  return count;
}

/** Returns the pixels as they look on a grey background of the given brightness. */
function flattened(pixels: Uint8Array, background: number): Uint8Array {
  const result = new Uint8Array(pixels.length).fill(255);
  for (let at = 0; at < pixels.length; at += 4) {
    const opacity = (pixels[at + 3] as number) / 255;
    for (let channel = at; channel < at + 3; channel++) {
      result[channel] = Math.round((pixels[channel] as number) * opacity + background * (1 - opacity));
    }
  }
  return result;
}

/**
 * On any one background, some opaque colour looks the same as a transparent pixel. So the rows are compared on black
 * and on white, and a pixel counts if it differs on either.
 */
function countInRow(a: Uint8Array, b: Uint8Array, threshold: number): number {
  const [onBlack, onWhite] = [BLACK, WHITE].map((background) => {
    const mask = new Uint8Array(a.length);
    const options = { threshold, includeAA: true, diffMask: true };
    library().pixelmatch(flattened(a, background), flattened(b, background), mask, a.length / 4, 1, options);
    return mask;
  }) as [Uint8Array, Uint8Array];
  let count = 0;
  for (let alpha = 3; alpha < a.length; alpha += 4) if (onBlack[alpha] || onWhite[alpha]) count++;
  return count;
}

/** `threshold` is how far a colour may be off: from 0, not at all, to 1, which allows any colour. */
export function countChanged(before: Picture, after: Picture, threshold: number): number {
  if (threshold === 0) return countUnequal(before.data, after.data);
  // The library rounds, and puts black a little more than 1 away from white.
  if (threshold === 1) return 0;
  const rowLength = after.width * 4;
  let count = 0;
  for (let start = 0; start < after.data.length; start += rowLength) {
    const [a, b] = [before.data.subarray(start, start + rowLength), after.data.subarray(start, start + rowLength)];
    if (countUnequal(a, b) > 0) count += countInRow(a, b, threshold);
  }
  return count;
}
