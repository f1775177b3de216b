import { Refusal } from "../../base/refusal";
import { decodeText, encodeText, lineEndingOf } from "../../base/text-encoding";
import { ENDING } from "../../formats/file-name";
import { printSnapshotFile } from "../../formats/snapshot-file";
import { Buffer, path } from "../../host/builtins";
import { baseOf } from "../../pending/base";
import type { FilePatch } from "../../pending/patch";

function managedContent(patch: FilePatch, current: Uint8Array | undefined): Buffer {
  const { name, format, description } = patch;
  if (format === "bytes" || !patch.target.endsWith(ENDING)) throw new Refusal("it is not a snapshot file");
  const text = printSnapshotFile({ source: path.basename(patch.source), name, format, description, text: patch.new });
  const old = current && decodeText(current);
  if (old === undefined || old.encoding === "legacy") return Buffer.from(text);
  return encodeText({ ...old, text: text.replaceAll("\n", lineEndingOf(old.text)) });
}

/** The bytes that a patch gives its target; nothing if the target already has them. */
export function patchedContent(patch: FilePatch, current: Uint8Array | undefined): Uint8Array | undefined {
  const bytes = patch.managed
    ? managedContent(patch, current)
    : Buffer.from(patch.new, patch.format === "bytes" ? "base64" : "utf8");
  if (current !== undefined && bytes.equals(current)) return undefined;
  if (baseOf(current, patch.managed) === patch.base) return bytes;
  const event = current === undefined ? "deleted" : patch.base === null ? "created" : "changed";
  throw new Refusal(`it was ${event} since the patch was made: run the tests again`);
}
