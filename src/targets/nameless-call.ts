// A snapshot file for a call that has no name yet. Accepting writes the file, and then the name into the call.

import { Refusal } from "../base/refusal";
import { path } from "../host/builtins";
import { anchorsOf } from "../inline/anchor";
import type { InlineCall } from "../inline/inline-calls";
import { mayLackName, namedCalls, nameEdit } from "../inline/named-calls";
import type { SourceFile } from "../inline/source-file";
import type { PatchOf } from "../pending/patch";
import { snapshotFileTarget } from "./snapshot-file";
import { sourceWrite } from "./source-writes";
import type { Target } from "./target";

export function namelessCallTarget(patch: PatchOf<"nameless-call">, root: string): Target {
  const { name, anchor } = patch;
  /** The call, if it still has no name or already has this one. */
  const findCall = (source: SourceFile): InlineCall | undefined => {
    const call = anchorsOf(source, namedCalls(source)).find(anchor);
    return call && (call.text === name || mayLackName(call)) ? call : undefined;
  };
  const nameWrite = sourceWrite(path.resolve(root, patch.source), name, (source) => {
    const call = findCall(source);
    if (call?.text === name) return { call, edit: undefined };
    if (call !== undefined && namedCalls(source).every(({ text }) => text !== name)) {
      return { call, edit: nameEdit(source, call, name) };
    }
    throw new Refusal("its call was changed, removed or named since the run: reject the patch and run the tests again");
  });
  const file = snapshotFileTarget(patch, root);
  return {
    ...file,
    writes: [...file.writes, nameWrite],
    findCall,
    isGoneFrom: (source) => findCall(source) === undefined,
    effects: [`accepting writes the name "${name}" into the call`],
  };
}
