import { Buffer } from "../../host/builtins";
import type { Patch } from "../../pending/patch";

/** By their first bytes, read as Latin-1. */
const SIGNATURES: Array<[type: string, start: RegExp]> = [
  ["png", /^\x89PNG/],
  ["jpeg", /^\xff\xd8\xff/],
  ["gif", /^GIF8[79]a/],
  ["webp", /^RIFF.{4}WEBP/s],
  ["avif", /^.{4}ftypavi[fs]/s],
  ["bmp", /^BM.{4}\0{4}/s],
];

/** The media subtype, such as `png`, if one of a patch's texts is an image. */
export function imageType(patch: Patch, text: string): string | undefined {
  if (patch.kind !== "file" || patch.managed) return undefined;
  const start = patch.format === "bytes" ? Buffer.from(text.slice(0, 24), "base64").toString("latin1") : "";
  const type = SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
  return type ?? (/\.svg$/i.test(patch.target) ? "svg+xml" : undefined);
}
