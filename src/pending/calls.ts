// Whether the call that a snapshot file or a patch came from is still in the source.
import { unlessRefused } from "../base/refusal";
import { quickRead, statOf } from "../host/files";
import { anchorsOf } from "../inline/anchor";
import type { InlineCall } from "../inline/inline-calls";
import { mayAssert, mayLackName, namedCalls } from "../inline/named-calls";
import { currentSource } from "../inline/source-cache";
import type { SourceFile } from "../inline/source-file";
import { callOfPatch } from "./inline-patches";
import { sourcePath } from "./list";
import type { FilePatch, StoredPatch } from "./patch";

/** True for a file that no longer exists. One that cannot be read proves nothing. */
function lacks(file: string, has: (source: SourceFile) => boolean): boolean {
  return unlessRefused(() => statOf(file) === undefined || !has(currentSource(file))) === true;
}

export const isQuotedIn = (text: string, name: string): boolean =>
  [...`"'\``].some((quote) => text.includes(quote + name + quote));

/** Whether a source file is gone, or nothing in it can assert a snapshot of this name. */
export const isNameGone = (file: string, name: string): boolean => lacks(file, (source) => mayAssert(source, name));

/** The call that a patch gives a name to, if it still has none or that very one. */
export function callToName(source: SourceFile, { naming, name }: FilePatch): InlineCall | undefined {
  const call = naming && anchorsOf(source, namedCalls(source)).find(naming.anchor);
  return call && (call.text === name || mayLackName(call)) ? call : undefined;
}

/** Whether a patch's call was removed or renamed since the run. Only a file that was saved since then is read. */
export function isCallGone(stored: StoredPatch): boolean {
  const { patch } = stored;
  const file = sourcePath(stored);
  if ((statOf(file)?.mtimeMs ?? Infinity) <= (statOf(stored.file)?.mtimeMs ?? 0)) return false;
  if (patch.kind === "inline") return lacks(file, (source) => callOfPatch(source, patch) !== undefined);
  // No source shows a runner's keys. Such a patch goes when its test file next runs.
  if (patch.runner) return statOf(file) === undefined;
  const text = patch.quoted ? quickRead(file) : undefined;
  if (text !== undefined && !isQuotedIn(text, patch.name)) return true;
  return patch.naming ? lacks(file, (source) => callToName(source, patch) !== undefined) : isNameGone(file, patch.name);
}
