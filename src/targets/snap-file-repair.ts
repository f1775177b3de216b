// A runner's `.snap` file that needs repair although none of its values differs: the runner refuses its header, or a
// merge has left conflict markers between its entries.

import { Refusal } from "../base/refusal";
import { decodeText, encodeText, lineEndingOf, type TextFile, withLineFeeds } from "../base/text-encoding";
import type { Dialect } from "../formats/dialect";
import { headerOf, withEntries, withNewerHeader } from "../formats/snap-edits";
import { isTangled, parseSnapFile } from "../formats/snap-file";
import { path } from "../host/builtins";
import { readBytes } from "../host/files";
import { patchId } from "../pending/folder";
import type { PatchOf } from "../pending/patch";
import { flawOfSnapPath } from "./entry";
import { changedSince, wholeFileWrite } from "./file-writes";
import { runnerFields } from "./runner-snapshot";
import type { Target } from "./target";

function withHeader(file: TextFile, { header }: Dialect): TextFile {
  // This throws for a file that is not a `.snap` file, so that it is not given a header.
  parseSnapFile(file.text);
  const hasOne = headerOf(file.text) !== undefined;
  const text = hasOne ? withNewerHeader(file.text, header) : header + lineEndingOf(file.text).repeat(2) + file.text;
  return { text, encoding: file.encoding === "legacy" ? "legacy" : "utf8", bom: false };
}

function untangled(file: TextFile, dialect: Dialect): TextFile {
  const text = withEntries(parseSnapFile(file.text), new Map(), dialect, file.encoding === "legacy") as string;
  return { ...file, text: withNewerHeader(text, dialect.header) };
}

/** The patch that repairs a merge conflict in `file`, or else its header. Undefined if the file needs neither. */
export function snapFilePatch(
  root: string,
  { runner, testFile }: { runner: string; testFile: string },
  { file, dialect }: { file: string; dialect: Dialect },
): PatchOf<"snap-file"> | undefined {
  const bytes = readBytes(file);
  if (bytes === undefined) return undefined;
  const content = decodeText(bytes);
  const header = headerOf(content.text) ?? null;
  const isMerge = isTangled(content.text);
  if (!isMerge && (headerOf(dialect.header) === undefined || (header === dialect.header && !content.bom)))
    return undefined;
  const [old, text] = isMerge
    ? [withLineFeeds(content.text), withLineFeeds(untangled(content, dialect).text)]
    : [content.bom ? `\ufeff${header ?? ""}` : header, dialect.header];
  const fields = runnerFields(
    root,
    { runner, testFile, test: "", position: { line: 1, column: 1 }, old, new: text },
    file,
  );
  const name = `${isMerge ? "merge conflict in" : "header of"} ${path.basename(file)}`;
  const note = isMerge
    ? "merge conflict: the file has merge-conflict markers; accepting keeps the entries of both sides"
    : "the runner refuses the file's header on CI; accepting changes no snapshot";
  const repairs = isMerge ? "merge" : "header";
  return {
    id: patchId(root, fields.target, name),
    kind: "snap-file",
    name,
    ...fields,
    dialect,
    repairs,
    notes: [note],
  };
}

export function snapFileTarget(patch: PatchOf<"snap-file">, root: string): Target {
  const write = wholeFileWrite(path.resolve(root, patch.target), (current) => {
    if (current === undefined) throw changedSince("it", true, false);
    const file = decodeText(current);
    if (patch.repairs === "header") return encodeText(withHeader(file, patch.dialect));
    if (!isTangled(file.text)) return current;
    if (withLineFeeds(file.text) === patch.old) return encodeText(untangled(file, patch.dialect));
    throw new Refusal("it has another merge conflict by now: run the tests again");
  });
  return {
    storage: "named",
    writes: [write],
    findCall: () => undefined,
    isGoneFrom: () => false,
    flaw: flawOfSnapPath(patch),
  };
}
