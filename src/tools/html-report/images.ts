import { Buffer } from "../../host/builtins";
import type { Patch } from "../../pending/patch";
import { imageType } from "../patches/image-type";
import { type Html, html } from "./html";

const LARGEST = 10_000_000;

/** An SVG file is an image too: in an `img` it runs no script and loads nothing. */
function figure(patch: Patch, text: string | null, caption: string): Html | undefined {
  const type = text !== null && imageType(patch, text);
  if (!type) return undefined;
  const bytes = Buffer.from(text, patch.format === "bytes" ? "base64" : "utf8");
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
