import { hash } from "../base/hash";
import { decodeText } from "../base/text-encoding";

/** A patch's `base`. For a snapshot file it ignores line endings and a BOM, which differ between checkouts. */
export function baseOf(bytes: Uint8Array | undefined, managed: boolean): string | null {
  return bytes === undefined ? null : hash(managed ? decodeText(bytes).text.replace(/\r\n?/g, "\n") : bytes);
}
