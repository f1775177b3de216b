// A snapshot file whose test was moved or renamed. Accepting writes the new file, and then removes the old one.

import { Refusal, unlessRefused } from "../base/refusal";
import { ENDING } from "../formats/file-name";
import { path } from "../host/builtins";
import { statOf } from "../host/files";
import { mayAssert } from "../inline/named-calls";
import { currentSource } from "../inline/source-cache";
import type { PatchOf } from "../pending/patch";
import { textHash } from "../pending/recorded";
import { wholeFileWrite } from "./file-writes";
import { snapshotFileTarget } from "./snapshot-file";
import type { Target } from "./target";

/** Whether a source file is gone, or provably cannot assert a snapshot of this name. */
const isNameGone = (file: string, name: string): boolean =>
  unlessRefused(() => statOf(file) === undefined || !mayAssert(currentSource(file), name)) === true;

/** The target for a snapshot file. A new one may later turn out to have moved. */
export function movableTarget(patch: PatchOf<"snapshot-file">, root: string): Target {
  const asMoved: Target["asMoved"] = ({ text, movedFrom }) => ({ ...patch, kind: "move", old: text, movedFrom });
  return { ...snapshotFileTarget(patch, root), asMoved: patch.old === null ? asMoved : undefined };
}

export function moveTarget(patch: PatchOf<"move">, root: string): Target {
  const { target, source, name, base } = patch.movedFrom;
  const oldFile = path.resolve(root, target);
  const removal = wholeFileWrite(oldFile, (current) => {
    if (current === undefined || (textHash(current) === base && isNameGone(path.resolve(root, source), name)))
      return null;
    throw new Refusal("the snapshot moves from this file, which has changed or is in use again: run the tests again");
  });
  const file = snapshotFileTarget(patch, root);
  return {
    ...file,
    writes: [...file.writes, removal],
    flaw: target.endsWith(ENDING) ? file.flaw : `it would remove ${target}, which is no snapshot file`,
    from: { file: oldFile, name },
    json: (shown) => ({ movedFrom: shown(oldFile) }),
    effects: [`moved from ${target}, which accepting removes`],
  };
}
