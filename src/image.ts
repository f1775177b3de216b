export { type PixelOptions, samePixels } from "./image/same-pixels";
