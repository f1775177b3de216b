// Pictures that tests draw pixel by pixel.
import { type PackerOptions, PNG } from "pngjs";

/** Red, green, blue and alpha, as in 0xff0000ff. */
export type Colour = number;

export class Canvas {
  readonly data: Buffer;

  constructor(
    readonly width: number,
    readonly height: number,
    colourAt: (x: number, y: number) => Colour = () => 0xffffffff,
  ) {
    this.data = Buffer.alloc(4 * width * height);
    this.paint(0, 0, width, height, colourAt);
  }

  at(x: number, y: number): Colour {
    return this.data.readUInt32BE(4 * (y * this.width + x));
  }

  /** Fills a rectangle. `colourAt` gets positions within it. */
  paint(left: number, top: number, width: number, height: number, colourAt: (x: number, y: number) => Colour) {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        this.data.writeUInt32BE(colourAt(x, y) >>> 0, 4 * ((top + y) * this.width + left + x));
      }
    }
    return this;
  }

  png(encoding: PackerOptions = {}) {
    return PNG.sync.write({ width: this.width, height: this.height, data: this.data } as PNG, { ...encoding });
  }
}
