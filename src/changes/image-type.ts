import { Buffer } from "../host/builtins";
import type { Change } from "./change";

/** By their first bytes, read as Latin-1. */
const SIGNATURES: Array<[type: string, start: RegExp]> = [
  ["png", /^\x89PNG/],
  ["jpeg", /^\xff\xd8\xff/],
  ["gif", /^GIF8[79]a/],
  ["webp", /^RIFF.{4}WEBP/s],
  ["avif", /^.{4}ftypavi[fs]/s],
  ["bmp", /^BM.{4}\0{4}/s],
];

/** The media subtype, such as `png`, if one of a change's texts is an image. */
export function imageType(change: Change, text: string): string | undefined {
  if (change.storage !== "plain") return undefined;
  const start = change.format === "bytes" ? Buffer.from(text.slice(0, 24), "base64").toString("latin1") : "";
  const type = SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
  return type ?? (/\.svg$/i.test(change.file) ? "svg+xml" : undefined);
}
