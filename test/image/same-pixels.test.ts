// PNG files compared by their pixels, in a real project and under each runner.
import assert from "node:assert/strict";
import { test } from "node:test";
import { crc32, deflateSync } from "node:zlib";
import fc from "fast-check";
import { PNG } from "pngjs";
import { samePixels } from "test-better/image";
import { tempProject } from "../project/temp-project";

type Colour = [red: number, green: number, blue: number, alpha: number];

const WHITE: Colour = [255, 255, 255, 255];

/** A white picture whose first pixels have the given colours. */
function png(colours: Colour[] = [], { width = 10, height = 10, ...encoding } = {} as Record<string, number>) {
  const data = Buffer.from(Array.from({ length: width * height }, (_, n) => colours[n] ?? WHITE).flat());
  return PNG.sync.write({ width, height, data } as PNG, encoding);
}

const black = (count: number): Colour[] => Array(count).fill([0, 0, 0, 255]);

function chunk(type: string, body: Uint8Array) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), body, Buffer.alloc(4)]);
  bytes.writeUInt32BE(body.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

function header(width: number, height: number, interlaced = 0) {
  const body = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, interlaced]);
  body.writeUInt32BE(width);
  body.writeUInt32BE(height, 4);
  return chunk("IHDR", body);
}

/** A grey picture, chunk by chunk. Zeros are black pixels in rows with no filter. */
const fileOf = (...chunks: Buffer[]) =>
  Buffer.concat([png().subarray(0, 8), ...chunks, chunk("IEND", Buffer.alloc(0))]);
const zeros = (count: number) => chunk("IDAT", deflateSync(Buffer.alloc(count)));

test("by default the encoding may differ, and no pixel that can be seen", () => {
  const colour = fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255), fc.constantFrom(1, 128, 255));
  const check = (colours: Colour[], pixel: number, channel: number, filterType: number) => {
    const changed = structuredClone(colours);
    changed[pixel % colours.length][channel] ^= 1;
    assert.equal(samePixels()(png(colours), png(colours, { filterType, deflateLevel: 1 })), true);
    assert.equal(samePixels()(png(colours), png(changed)), false);
  };
  const colours = fc.array(colour, { minLength: 1 });
  fc.assert(fc.property(colours, fc.nat(), fc.nat(3), fc.nat(4), check), { seed: 15 });
  assert.equal(samePixels()(png([[1, 2, 3, 0]]), png([[9, 9, 9, 0]])), true);
  assert.equal(samePixels()(fileOf(header(3, 3, 1), zeros(15)), png(black(9), { width: 3, height: 3 })), true);
});

test("the threshold forgives small changes of colour, and maxDiffPixels a few pixels", () => {
  const pale = png([[250, 250, 250, 255]]);
  assert.deepEqual(
    [
      samePixels({ threshold: 0.1 })(png(), pale),
      samePixels({ threshold: 0.001 })(png(), pale),
      samePixels({ threshold: 0.1 })(png(), png(black(1))),
      samePixels({ threshold: 0.1 })(png(), png([[255, 255, 255, 0]])),
      samePixels({ maxDiffPixels: 3 })(png(), png(black(3))),
      samePixels({ maxDiffPixels: 3 })(png(), png(black(4))),
      samePixels({ threshold: 1, maxDiffPixels: 1000 })(png(), png([], { width: 20, height: 5 })),
    ],
    [true, false, false, false, true, false, false],
  );
});

test("a threshold of 1 allows any colour, and below it no opaque colour passes for a transparent pixel", () => {
  const colour = fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255), fc.constant(255));
  const check = (a: Colour, b: Colour, place: number) => {
    const at = (pixel: Colour) => png([...Array(place).fill(WHITE), pixel]);
    assert.equal(samePixels({ threshold: 1 })(at(a), at(b)), true);
    assert.equal(samePixels({ threshold: 0.3 })(at([0, 0, 0, 0]), at(a)), false);
    assert.equal(samePixels({ threshold: 0.3, maxDiffPixels: 1 })(at([0, 0, 0, 0]), at(a)), true);
  };
  const examples: Array<[Colour, Colour, number]> = [
    [[0, 0, 0, 255], WHITE, 0],
    [[48, 48, 48, 255], WHITE, 0],
    [[0, 0, 255, 255], [255, 255, 0, 255], 0],
  ];
  fc.assert(fc.property(colour, colour, fc.nat(99), check), { seed: 15, examples });
  assert.equal(samePixels({ threshold: 0.99 })(png(), png(black(1))), false);
  assert.equal(samePixels({ threshold: 0.1 })(png([[9, 9, 9, 128]]), png([[9, 9, 9, 130]])), true);
});

test("bytes after the end of a PNG are ignored", () => {
  const withTail = (image: Buffer) => Buffer.concat([image, Buffer.from("signed by a tool")]);
  assert.equal(samePixels()(withTail(png()), png()), true);
  assert.equal(samePixels()(png(), withTail(png(black(1)))), false);
});

test("a first image that could not be compared later is refused, and not stored", async () => {
  await using project = await tempProject({
    "photo.jpg": Buffer.from([255, 216, 255, 224, 0, 0]),
    "cut.png": png().subarray(0, 40),
    "a.js": `const compare = require("test-better/image").samePixels();
      const { readFileSync } = require("fs");
      for (const [n, value] of [readFileSync("photo.jpg"), readFileSync("cut.png"), "<svg/>"].entries()) {
        try { require("test-better").assertFileSnapshot(value, n + ".png", { compare }); }
        catch (error) { console.log(error.message); }
      }`,
  });
  const { output } = await project.node("a.js", { UPDATE_SNAPSHOTS: "1" });
  assert.match(output, /the new image is not a PNG.*the new image is a broken PNG.*the value must be bytes/s);
  assert.equal(project.changes(), "");
  assert.deepEqual(await project.pending(), []);
});

test("wrong options and images are named, before anything large is inflated", () => {
  for (const [options, message] of [
    [{ threshold: 10 }, /threshold must be a number from 0 to 1, not 10/],
    [{ threshold: "0.1" }, /threshold must be a number/],
    [{ threshold: Number.NaN }, /threshold must be a number/],
    [{ maxDiffPixels: 0.5 }, /maxDiffPixels must be a whole number/],
    [{ treshold: 0 }, /unknown option "treshold".*did you mean.*threshold/],
    [0.1, /must be an object/],
    [png(), /so call it: \{ compare: samePixels\(\) \}/],
  ]) {
    assert.throws(() => samePixels(options as never), message as RegExp);
  }
  const damaged = png();
  damaged[damaged.length - 1] ^= 1;
  for (const [image, message] of [
    ["<svg/>", /the value must be bytes/],
    [Buffer.alloc(0), /the new image is not a PNG/],
    [png().subarray(0, 40), /broken PNG: it is cut off/],
    [damaged, /broken PNG: it cannot be decoded/],
    [fileOf(header(0, 1), zeros(1)), /header is wrong/],
    [fileOf(header(1, 1), header(9, 9), zeros(2)), /header is wrong/],
    [fileOf(header(60_000, 60_000), zeros(1)), /too large: it has 60000×60000 pixels/],
    [fileOf(header(10, 10), zeros(50)), /does not fit its size/],
    [fileOf(header(10, 10, 1), zeros(1_000_000)), /does not fit its size/],
    [fileOf(header(1, 1), chunk("acTL", Buffer.alloc(8)), zeros(2)), /is animated/],
  ]) {
    assert.throws(() => samePixels()(png(), image as never), message as RegExp);
  }
});

const IMAGES = { "same.png": png([], { deflateLevel: 1 }), "near.png": png([[250, 250, 250, 255]]) };

test("a failure counts the pixels, review points to the page, and the libraries load only for other bytes", async () => {
  const stored = Object.fromEntries(["a", "b", "c"].map((name) => [`${name}.png`, png()]));
  await using project = await tempProject({
    ...stored,
    "d.png": "version https://git-lfs.github.com/spec/v1\n",
    "dark.png": png(black(7)),
    "wide.png": png([], { width: 12 }),
    "a.js": `const { assertFileSnapshot } = require("test-better");
      const compare = require("test-better/image").samePixels({ threshold: 0.1, maxDiffPixels: 2 });
      for (const [actual, file] of [["a", "a"], ["dark", "b"], ["wide", "c"], ["a", "d"], ["d", "a"]]) {
        try { assertFileSnapshot(require("fs").readFileSync(actual + ".png"), file + ".png", { compare }); }
        catch (error) { console.log(error.message); continue; }
        console.log("loaded:", Object.keys(require.cache).filter((file) => /pngjs|blazediff/.test(file)).length);
      }`,
  });
  const { output } = await project.node("a.js");
  assert.match(output, /^loaded: 0\n.*7 pixels differ in 10×10, and 2 may.*was 10×10 pixels, and is now 12×10/s);
  assert.match(output, /the stored image is not a PNG but a pointer of Git LFS.*the new image is not a PNG/s);
  assert.match((await project.tb("review", "b.png")).output, /7 pixels differ.*tb review --web` shows the pictures/s);
  assert.match((await project.tb("accept")).output, /Accepted 3 patches\./);
  assert.deepEqual(project.bytes("b.png"), project.bytes("dark.png"));
});

for (const [runner, ...flags] of [
  ["jest", "--env=node"],
  ["jest", "--env=jsdom"],
  ["vitest", "--globals"],
] as const) {
  test(`it works under ${runner} ${flags}`, async () => {
    const imports = Object.entries({
      fs: "readFileSync",
      "test-better": "assertFileSnapshot",
      "test-better/image": "samePixels",
    });
    const heads = imports.map(([from, name]) =>
      runner === "jest" ? `const { ${name} } = require("${from}");` : `import { ${name} } from "${from}";`,
    );
    await using project = await tempProject({
      ...IMAGES,
      ...Object.fromEntries(["same", "near", "dark"].map((name) => [`stored/${name}.png`, png()])),
      "dark.png": png(black(7)),
      "a.test.js": `${heads.join("\n")}
        for (const name of ["same", "near", "dark"]) test(name, () => {
          assertFileSnapshot(readFileSync(name + ".png"), "stored/" + name + ".png", { compare: samePixels({ threshold: 0.1 }) });
        });`,
    });
    project.link("jest-environment-jsdom");
    const { output } = await project.runner(runner, flags);
    assert.match(output, /Tests:? +1 failed\W+2 passed/);
    assert.match(output, /7 pixels differ/);
  });
}
