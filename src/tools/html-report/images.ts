import { Buffer } from "../../host/builtins";
import type { Patch } from "../../pending/patch";
import { type Html, html } from "./html";

/** By their first bytes, read as Latin-1. */
const SIGNATURES: Array<[type: string, start: RegExp]> = [
  ["png", /^\x89PNG/],
  ["jpeg", /^\xff\xd8\xff/],
  ["gif", /^GIF8[79]a/],
  ["webp", /^RIFF.{4}WEBP/s],
  ["avif", /^.{4}ftypavi[fs]/s],
  ["bmp", /^BM.{4}\0{4}/s],
];

const LARGEST = 10_000_000;

/** An SVG file is an image too: in an `img` it runs no script and loads nothing. */
function figure(patch: Patch, text: string | null, caption: string): Html | undefined {
  if (text === null || patch.kind !== "file" || patch.managed) return undefined;
  const isSvg = /\.svg$/i.test(patch.target);
  if (!isSvg && patch.format !== "bytes") return undefined;
  const bytes = Buffer.from(text, patch.format === "bytes" ? "base64" : "utf8");
  const type = SIGNATURES.find(([, start]) => start.test(bytes.toString("latin1", 0, 16)))?.[0] ?? (isSvg && "svg+xml");
  if (!type) return undefined;
  const image =
    bytes.length > LARGEST
      ? html`<p>Too large to show.</p>`
      : html`<img alt="${caption}" src="data:image/${type};base64,${bytes.toString("base64")}">`;
  return html`<figure><figcaption>${caption}</figcaption>${image}</figure>`;
}

export function imagesOf(patch: Patch): Html | undefined {
  const figures = [figure(patch, patch.conflict?.value ?? patch.old, "Before"), figure(patch, patch.new, "After")];
  return figures.some(Boolean) ? html`<div class="images">${figures}</div>` : undefined;
}
