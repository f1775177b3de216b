// Which pictures have the same change.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import type { PackerOptions } from "pngjs";
import { findPixelChange } from "../../src/changes/pictures/pixel-change";
import { Canvas } from "../project/canvas";

const seed = 20261230;
const [RED, BLUE, WHITE] = [0xff0000ff, 0x0000ffff, 0xffffffff];

const changeOf = (before: Buffer, after: Buffer) =>
  findPixelChange(before.toString("base64"), after.toString("base64"));
const keyOf = (before: Canvas, after: Canvas) => changeOf(before.png(), after.png())?.key;

/** Filters that read the row above, filters that do not, and the best for each row; with and without alpha. */
const encoding = fc.record({
  filterType: fc.constantFrom(-1, 0, 1, 2, 3, 4),
  colorType: fc.constantFrom(2 as const, 6 as const),
}) satisfies fc.Arbitrary<PackerOptions>;

const page = fc.record({
  width: fc.integer({ min: 6, max: 24 }),
  height: fc.integer({ min: 4, max: 150 }),
  left: fc.nat(),
  top: fc.nat(),
  pattern: fc.nat(1000),
  encodings: fc.oneof(
    encoding.map((each) => [each, each]),
    fc.tuple(encoding, encoding),
  ),
});
type Page = typeof page extends fc.Arbitrary<infer T> ? T : never;

/** A page with its own content, and with a logo of 6 by 4 pixels. */
function withLogo({ width, height, left, top, pattern }: Page, version: number) {
  const content = (x: number, y: number) => (y % 7 < 3 ? WHITE : ((x * pattern * 7919 + y * 104729) << 8) | 0xff);
  const logo = (x: number, y: number) => ((version * (x + 1) * 4001 + y * 50) << 8) | 0xff;
  return new Canvas(width, height, content).paint(left % (width - 5), top % (height - 3), 6, 4, logo);
}

const changeIn = (each: Page, after = withLogo(each, 2)) =>
  changeOf(withLogo(each, 1).png(each.encodings[0]), after.png(each.encodings[1]));

test("a new logo is the same change, whatever the page's size, content and encoding, and wherever the logo is", () => {
  fc.assert(
    fc.property(page, page, (one, other) => {
      assert.equal(changeIn(one)?.summary, "24 pixels changed");
      assert.deepEqual(changeIn(one), changeIn(other));
    }),
    { seed, numRuns: 100 },
  );
});

test("one further changed pixel keeps a picture apart, even if it is one step of one channel", () => {
  fc.assert(
    fc.property(page, fc.nat(), fc.nat(), fc.constantFrom(8, 16, 24), (each, column, row, channel) => {
      const [x, y, after] = [column % each.width, row % each.height, withLogo(each, 2)];
      after.paint(x, y, 1, 1, () => after.at(x, y) ^ (1 << channel));
      assert.notEqual(changeIn(each, after)?.key ?? assert.fail("not compared"), changeIn(each)?.key);
    }),
    { seed, numRuns: 250 },
  );
});

const square = (canvas: Canvas, x: number, y: number, colour: number) => canvas.paint(x, y, 3, 3, () => colour);

test("a logo in the header and in the footer is one change on pages of different height", () => {
  const logos = (height: number, colour: number) =>
    square(square(new Canvas(9, height), 0, 0, colour), 5, height - 3, colour);
  const [short, long] = [200, 333].map((height) => keyOf(logos(height, RED), logos(height, BLUE)));
  assert.ok(short !== undefined && short === long);
});

test("other colours, another shape, another distance of a move and another growth are other changes", () => {
  const at = (y: number, colour = RED, height = 400) => square(new Canvas(9, height), 2, y, colour);
  const keys = [
    keyOf(at(0), at(0, BLUE)),
    keyOf(at(0, BLUE), at(0)),
    keyOf(at(0, 0xfe0000ff), at(0, BLUE)),
    keyOf(at(0), at(0, 0x0000fffe)),
    keyOf(
      at(0),
      at(0, BLUE).paint(2, 0, 1, 1, () => RED),
    ),
    keyOf(
      at(0),
      at(0, BLUE).paint(3, 0, 1, 1, () => RED),
    ),
    keyOf(at(0), at(200)),
    keyOf(at(0), at(300)),
    keyOf(at(0), at(0, BLUE, 401)),
    keyOf(at(0), at(0, BLUE, 402)),
    keyOf(at(0), at(0, BLUE, 399)),
    keyOf(at(0), square(new Canvas(10, 400), 2, 0, BLUE)),
    keyOf(at(0), at(0)),
  ];
  assert.equal(new Set([...keys, undefined]).size, keys.length + 1);
});

test("a picture that cannot be compared exactly has no key", () => {
  const sound = new Canvas(4, 4).png();
  const wrongChecksum = Buffer.from(sound);
  wrongChecksum[sound.length - 13] ^= 1;
  const huge = Buffer.from(sound);
  huge.writeUInt32BE(100_000_000, 16);
  const sixteenBits = new Canvas(8, 4).png({ bitDepth: 16, inputColorType: 0, colorType: 0, inputHasAlpha: false });
  assert.equal(changeOf(sound, new Canvas(4, 4).png({ deflateLevel: 0 }))?.summary, "other bytes with the same pixels");
  for (const file of [sound.subarray(0, 50), wrongChecksum, huge, sixteenBits, Buffer.concat([sound, sound])]) {
    assert.deepEqual([changeOf(sound, file), changeOf(file, sound)], [undefined, undefined]);
  }
});
