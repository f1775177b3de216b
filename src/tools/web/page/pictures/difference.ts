// Finds the changed pixels in the browser, which can decode every format that it can show.

import { MOST_PIXELS, type Picture } from "./load-picture";

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Difference {
  count: number;
  /** Around each cluster of changed pixels, from top to bottom. */
  areas: Box[];
  /** For each band of rows that has changed pixels, a canvas on which they are marked. */
  marks: Array<{ top: number; canvas: HTMLCanvasElement }>;
}

/** Browsers limit a canvas's size, so a tall picture is compared in bands of so many rows. */
const BAND = 512;

/** Changed pixels in neighbouring squares of this size belong to one area. */
const CELL = 32;
const MOST_AREAS = 60;

/** Opaque magenta, which pages rarely use, as the four bytes of a pixel. */
const MARK = new Uint32Array(Uint8Array.of(255, 0, 140, 255).buffer)[0] as number;

function contextOf(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  return canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
}

function joined(one: Box, other: Box): Box {
  return {
    left: Math.min(one.left, other.left),
    top: Math.min(one.top, other.top),
    right: Math.max(one.right, other.right),
    bottom: Math.max(one.bottom, other.bottom),
  };
}

/** Joins the boxes of neighbouring cells. A cell's number is `row * columns + column`. */
function areasOf(cells: Map<number, Box>, columns: number): Box[] {
  const areas: Box[] = [];
  const steps = [-columns, 0, columns].flatMap((step) => [step - 1, step, step + 1]);
  for (const [start, box] of cells) {
    let area = box;
    const reached = [start];
    cells.delete(start);
    for (const cell of reached) {
      for (const step of steps) {
        const neighbour = cells.get(cell + step);
        if (neighbour === undefined) continue;
        area = joined(area, neighbour);
        cells.delete(cell + step);
        reached.push(cell + step);
      }
    }
    areas.push(area);
  }
  return areas.length > MOST_AREAS ? [areas.reduce(joined)] : areas;
}

/** A pixel that only one picture has counts as changed. Rejects if the browser will not give the pixels. */
export async function findDifference(before: Picture, after: Picture, signal: AbortSignal): Promise<Difference> {
  const [width, height] = [Math.max(before.width, after.width), Math.max(before.height, after.height)];
  if (width * height > 2 * MOST_PIXELS) throw new RangeError("the two pictures together are too large");
  const reader = contextOf(width, BAND);
  const read = (picture: Picture, top: number): Uint32Array => {
    reader.clearRect(0, 0, width, BAND);
    reader.drawImage(picture.pixels, 0, -top, picture.width, picture.height);
    return new Uint32Array(reader.getImageData(0, 0, width, BAND).data.buffer);
  };
  // One spare column keeps the end of a row from touching the start of the next.
  const columns = Math.ceil(width / CELL) + 1;
  const cells = new Map<number, Box>();
  const marks: Difference["marks"] = [];
  let count = 0;
  for (let top = 0; top < height; top += BAND) {
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    const [olds, news, countBefore] = [read(before, top), read(after, top), count];
    const rows = Math.min(BAND, height - top);
    const marked = new Uint32Array(width * rows);
    for (let y = top; y < top + rows; y++) {
      const [oldWidth, newWidth] = [y < before.height ? before.width : 0, y < after.height ? after.width : 0];
      const [common, end] = [Math.min(oldWidth, newWidth), Math.max(oldWidth, newWidth)];
      for (let x = 0, at = (y - top) * width; x < end; x++, at++) {
        if (x < common && olds[at] === news[at]) continue;
        marked[at] = MARK;
        count++;
        const cell = Math.floor(y / CELL) * columns + Math.floor(x / CELL);
        const box = cells.get(cell);
        if (box === undefined) cells.set(cell, { left: x, top: y, right: x + 1, bottom: y + 1 });
        else [box.left, box.right, box.bottom] = [Math.min(box.left, x), Math.max(box.right, x + 1), y + 1];
      }
    }
    if (count === countBefore) continue;
    const band = contextOf(width, rows);
    band.putImageData(new ImageData(new Uint8ClampedArray(marked.buffer), width, rows), 0, 0);
    marks.push({ top, canvas: band.canvas });
  }
  return { count, areas: areasOf(cells, columns), marks };
}
