// One of this library's snapshot files.

import { decodeText, encodeText, lineEndingOf } from "../base/text-encoding";
import { filePrefix, fileSuffixes } from "../formats/file-name";
import { printSnapshotFile } from "../formats/snapshot-file";
import { Buffer, path } from "../host/builtins";
import type { FileFields } from "../pending/patch";
import { textHash } from "../pending/recorded";
import type { Format } from "../value/print";
import { changedSince, wholeFileWrite } from "./file-writes";
import { ownCall } from "./own-calls";
import type { Target } from "./target";
import { hasBytes } from "./write";

/** A file that exists keeps its encoding and its line endings. */
function contentFor(patch: FileFields, current: Buffer | undefined): Buffer {
  const { name, description } = patch;
  const [source, format] = [path.basename(patch.source), patch.format as Format];
  const text = printSnapshotFile({ source, name, format, description, text: patch.new });
  const old = current && decodeText(current);
  if (old === undefined || old.encoding === "legacy") return Buffer.from(text);
  return encodeText({ ...old, text: text.replaceAll("\n", lineEndingOf(old.text)) });
}

export function snapshotFileTarget(patch: FileFields, root: string): Target {
  const { name, source, target, base } = patch;
  const isItsFile = fileSuffixes(name).some((suffix) => path.basename(target) === filePrefix(source) + suffix);
  const write = wholeFileWrite(path.resolve(root, target), (current) => {
    const bytes = contentFor(patch, current);
    if (hasBytes(current, bytes) || textHash(current) === base) return bytes;
    throw changedSince("it", base !== null, current !== undefined);
  });
  return {
    storage: "named",
    writes: [write],
    ...ownCall(patch),
    flaw: isItsFile ? undefined : `it is called ${name}, but would write ${target}`,
  };
}
