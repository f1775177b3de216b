import type { Change } from "../../changes/change";
import { imageType } from "../../changes/image-type";
import { Buffer } from "../../host/builtins";
import { type Html, html } from "./html";

const LARGEST = 10_000_000;

/** An SVG file is an image too: in an `img` it runs no script and loads nothing. */
function figure(change: Change, text: string | null, caption: string): Html | undefined {
  const type = text !== null && imageType(change, text);
  if (!type) return undefined;
  const bytes = Buffer.from(text, change.format === "bytes" ? "base64" : "utf8");
  const image =
    bytes.length > LARGEST
      ? html`<p>Too large to show.</p>`
      : html`<img alt="${caption}" src="data:image/${type};base64,${bytes.toString("base64")}">`;
  return html`<figure><figcaption>${caption}</figcaption>${image}</figure>`;
}

export function imagesOf(change: Change): Html | undefined {
  const figures = [figure(change, change.old, "Before"), figure(change, change.new, "After")];
  return figures.some(Boolean) ? html`<div class="images">${figures}</div>` : undefined;
}
