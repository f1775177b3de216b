import { Buffer, isAscii, isUtf8 } from "./buffer";
import { Refusal } from "./refusal";

/** `legacy` is any code page. It is decoded as Latin-1, so only its ASCII characters are sure to be right. */
export type Encoding = "utf8" | "utf16le" | "utf16be" | "legacy";

export interface TextFile {
  /** Without the byte-order mark, with the file's own line endings. */
  text: string;
  encoding: Encoding;
  bom: boolean;
}

/** ASCII is also Latin-1, which decodes several times as fast. */
export const decodeUtf8 = (bytes: Buffer): string => bytes.toString(isAscii(bytes) ? "latin1" : "utf8");

/** Decodes a file so that `encodeText` gives the same bytes back. */
export function decodeText(data: Uint8Array): TextFile {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const mark = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  if ((mark === 0xfffe || mark === 0xfeff) && bytes.length % 2 === 0) {
    const body = Buffer.from(bytes.subarray(2));
    const encoding = mark === 0xfffe ? "utf16le" : "utf16be";
    return { text: (mark === 0xfffe ? body : body.swap16()).toString("utf16le"), encoding, bom: true };
  }
  if (!isUtf8(bytes)) return { text: bytes.toString("latin1"), encoding: "legacy", bom: false };
  const bom = mark === 0xefbb && bytes[2] === 0xbf;
  return { text: decodeUtf8(bytes.subarray(bom ? 3 : 0)), encoding: "utf8", bom };
}

export function encodeText({ text, encoding, bom }: TextFile): Buffer {
  if (encoding === "legacy") return Buffer.from(text, "latin1");
  const bytes = Buffer.from(bom ? `\ufeff${text}` : text, encoding === "utf8" ? "utf8" : "utf16le");
  return encoding === "utf16be" ? bytes.swap16() : bytes;
}

/** Refuses text that was decoded with the wrong encoding, which shows as zeros among its first characters. */
export function checkDecoded({ text, encoding }: TextFile): void {
  if (!text.slice(0, 4).includes("\0")) return;
  const isWide = encoding.startsWith("utf16") || /\0\0/.test(text.slice(0, 4));
  throw new Refusal(
    `its encoding looks like ${isWide ? "UTF-32" : "UTF-16 without a byte-order mark"}; save it as UTF-8`,
  );
}

/** Decodes a file that must be Unicode. Throws for any other encoding, since a wrong guess would change the text. */
export function decodeUnicode(bytes: Uint8Array): TextFile {
  const file = decodeText(bytes);
  checkDecoded(file);
  if (file.encoding === "legacy") throw new Refusal("its encoding is not UTF-8; save it as UTF-8");
  return file;
}

/** The line ending that most lines of the text have. */
export function lineEndingOf(text: string): "\n" | "\r\n" | "\r" {
  if (!text.includes("\r")) return "\n";
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const [crlf, lf, cr] = [count(/\r\n/g), count(/(?<!\r)\n/g), count(/\r(?!\n)/g)];
  return crlf >= lf && crlf >= cr ? "\r\n" : lf >= cr ? "\n" : "\r";
}

/** The characters that we always escape: they are invisible, or tools and terminals act on them. */
export const UNSAFE_CHARACTERS =
  "\\0-\\x08\\x0b-\\x1f\\x7f-\\x9f\\u200b\\u200e\\u200f\\u2028-\\u202e\\u2066-\\u2069\\ufeff\\ufffd-\\uffff\\ud800-\\udfff";

/** A character's code in lower-case hex. */
export const hexOf = (character: string, digits = 1): string =>
  (character.codePointAt(0) as number).toString(16).padStart(digits, "0");

export const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, "\n");
