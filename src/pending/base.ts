import { hash } from "../base/hash";
import { decodeText, withLineFeeds } from "../base/text-encoding";

/** A patch's `base`. For a snapshot file it ignores line endings and a BOM, which differ between checkouts. */
export function baseOf(bytes: Uint8Array | undefined, managed: boolean): string | null {
  return bytes === undefined ? null : hash(managed ? withLineFeeds(decodeText(bytes).text) : bytes);
}
