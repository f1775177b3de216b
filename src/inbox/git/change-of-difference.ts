import { hash } from "../../base/hash";
import { hasConflictMarkers } from "../../base/merge-conflict";
import type { Change } from "../../changes/change";
import { path } from "../../host/builtins";
import type { GitDifference, GitSnapshot } from "./snapshot";

export interface GitChange extends Change {
  readonly difference: GitDifference;
}

const snapshotName = (snapshot: GitSnapshot): string | null => (snapshot.kind === "literal" ? null : snapshot.name);

function statusOf({ old, current }: GitDifference): Change["status"] {
  if (!old || !current) return old ? "deleted" : "new";
  if (old.file !== current.file) return "renamed";
  if (old.kind === "literal") return old.text === current.text ? "renamed" : "changed";
  return old.kind === "entry" && old.name !== current.name ? "renamed" : "changed";
}

/** Most runners name a snapshot file, or the folder of plain files, after the test file, and keep it beside that. */
function likelyTestFile(snapshot: GitSnapshot): string {
  const file = snapshot.kind === "own" ? path.posix.join(snapshot.file, "..", snapshot.source) : snapshot.file;
  return file
    .replace(/(?<=^|\/)(__\w*(?:snap|screen)shots__|snapshots|tap-snapshots)\//, "")
    .replace(/(\.[cm]?[jt]sx?)(\.test\.cjs|\.\w+|(-\w+)?\/.*)$/, "$1");
}

/** The files that hold either side, from the root of the repository. */
export const filesOfDifference = ({ old, current }: GitDifference): string[] =>
  [old?.file ?? [], current?.file ?? []].flat();

const isConflicted = (snapshot: GitSnapshot | undefined): boolean =>
  snapshot !== undefined && !snapshot.isBinary && hasConflictMarkers(snapshot.text);

export function changeOfDifference(difference: GitDifference, absolute: (file: string) => string): GitChange {
  const { old, current, emptyCall } = difference;
  const shown = (current ?? old) as GitSnapshot;
  const [status, file] = [statusOf(difference), absolute(shown.file)];
  const literal = shown.kind === "literal" ? (emptyCall ?? shown) : undefined;
  // After a renumbering another snapshot has the name of the deleted one, so the ids must differ.
  const place = [shown.file, literal ? [literal.test, literal.nth] : shown.name, status === "deleted"];
  const reformatted = old?.kind === "own" && current?.kind === "own" && old.format !== current.format;
  return {
    difference,
    id: hash(JSON.stringify(place), 12),
    status,
    storage: literal ? "literal" : shown.kind === "plain" ? "plain" : "named",
    file,
    name: snapshotName(shown),
    test: literal?.test || undefined,
    source: { file, line: (literal ?? shown).line, column: literal?.column ?? 1 },
    testFile: absolute(likelyTestFile(shown)),
    format: shown.format,
    old: old?.text ?? null,
    new: current?.text ?? null,
    from: old && status === "renamed" ? { file: absolute(old.file), name: snapshotName(old) } : undefined,
    description: shown.kind === "own" ? shown.description : undefined,
    warnings: [
      ...new Set([old?.warning ?? [], current?.warning ?? []].flat()),
      ...(isConflicted(current) && !isConflicted(old) && !current?.warning
        ? ["it has the markers of a merge conflict"]
        : []),
      ...(reformatted ? [`its format changed from ${old.format} to ${current.format}`] : []),
    ],
    effects: [],
  };
}
