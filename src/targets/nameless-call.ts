// A snapshot file for a call that has no name yet. Accepting writes the file, and then the name into the call.

import { Refusal } from "../base/refusal";
import { path } from "../host/builtins";
import { anchorsOf } from "../inline/anchor";
import type { InlineCall } from "../inline/inline-calls";
import { mayLackName, nameArgument, namedCalls, nameEdit, templateEdit } from "../inline/named-calls";
import type { SourceFile } from "../inline/source-file";
import type { PatchOf } from "../pending/patch";
import { snapshotFileTarget } from "./snapshot-file";
import { sourceWrite } from "./source-writes";
import type { Target } from "./target";

export function namelessCallTarget(patch: PatchOf<"nameless-call">, root: string): Target {
  const { name, anchor, template } = patch;
  const isNamed = (source: SourceFile, call: InlineCall): boolean =>
    template === undefined ? call.text === name : nameArgument(source, call) === template;
  /** The call, if it still has no name or already has this one. */
  const findCall = (source: SourceFile): InlineCall | undefined => {
    const call = anchorsOf(source, namedCalls(source)).find(anchor);
    if (call && (isNamed(source, call) || mayLackName(call))) return call;
    // The patch of another case in the same loop may have written the template already. That changes the call's anchor.
    return template === undefined ? undefined : namedCalls(source).find((each) => isNamed(source, each));
  };
  const nameWrite = sourceWrite(path.resolve(root, patch.source), template ?? name, (source) => {
    const call = findCall(source);
    if (call && isNamed(source, call)) return { call, edit: undefined };
    if (call !== undefined && namedCalls(source).every(({ text }) => text !== name)) {
      return {
        call,
        edit: template === undefined ? nameEdit(source, call, name) : templateEdit(source, call, template),
      };
    }
    throw new Refusal("its call was changed, removed or named since the run: reject the patch and run the tests again");
  });
  const file = snapshotFileTarget(patch, root);
  return {
    ...file,
    writes: [...file.writes, nameWrite],
    findCall,
    isGoneFrom: (source) => findCall(source) === undefined,
    effects: [`accepting writes the name ${template ?? `"${name}"`} into the call`],
  };
}
