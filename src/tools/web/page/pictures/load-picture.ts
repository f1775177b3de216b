import type { PictureFile } from "../../protocol";
import { pictureAddress } from "../resources";
import { number } from "../wording";

/** A decoded picture of this size takes 200 MB. */
export const MOST_PIXELS = 50_000_000;

export interface Picture {
  address: string;
  width: number;
  height: number;
  bytes: number;
  pixels: CanvasImageSource;
}

/** Returns the picture, or the reason why it cannot be shown, such as "is too large to show". */
export async function loadPicture(file: PictureFile): Promise<Picture | string> {
  if ("problem" in file) return file.problem;
  try {
    const image = new Image();
    const address = await pictureAddress(file);
    // Loading reads only the size. The pixels are decoded when they are first used.
    await new Promise((onload, onerror) => Object.assign(image, { onload, onerror, src: address }));
    const { naturalWidth: width, naturalHeight: height } = image;
    if (width * height > MOST_PIXELS) return `is too large to show: ${number(width)} × ${number(height)} pixels`;
    if (width * height === 0) return "has no size";
    // A bitmap throws for a truncated file, while an `img` would show its first part without an error.
    const pixels = file.type === "svg+xml" ? image : await createImageBitmap(image);
    return { address, width, height, bytes: file.bytes, pixels };
  } catch {
    return "is broken, or this browser cannot read it";
  }
}
