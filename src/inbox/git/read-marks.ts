// Which changes the reviewer has read. A mark is a hash of a change's content, so it outlasts a push or a rebase, and a
// change that gets another value comes up again. Each decision writes a file of its own, which undo removes.

import { hash, randomId } from "../../base/hash";
import { unlessRefused } from "../../base/refusal";
import { Buffer, path } from "../../host/builtins";
import { listFolder } from "../../host/files";
import type { Journal } from "../../journal/journal";
import { JOURNALS } from "../../journal/journal-file";
import { ensureFolder, PENDING } from "../../pending/folder";
import { isBehindLink, readWorkingFile } from "./contents";
import type { Repository } from "./repository";
import type { GitDifference, GitSnapshot } from "./snapshot";

export const MARKS_FOLDER = `${PENDING}/.read`;

/** What a mark is made from. A literal's position is left out, so that adding an assertion above it keeps the mark. */
const markedContent = (snapshot: GitSnapshot | undefined): unknown =>
  snapshot && [snapshot.file, snapshot.name, snapshot.format, snapshot.text];

/** The mark of each difference. Equal literals of one test are counted, so that reading one does not hide the other. */
export function marksOf(differences: readonly GitDifference[]): string[] {
  const counts = new Map<string, number>();
  return differences.map(({ old, current }) => {
    const mark = hash(JSON.stringify([markedContent(old), markedContent(current)]), 32);
    const count = counts.get(mark) ?? 0;
    counts.set(mark, count + 1);
    return count === 0 ? mark : `${mark}-${count}`;
  });
}

export function readMarks(repository: Repository): Set<string> {
  const folder = repository.absolute(MARKS_FOLDER);
  const names = listFolder(folder);
  if (names.length === 0) return new Set();
  // Marks that are tracked by git are ignored, since a branch could use them to hide its changes from the reviewer.
  const committed = repository.fields(["ls-files", "-z", "--", `:(icase)${MARKS_FOLDER}`]);
  const untrusted = new Set(committed.map((file) => path.posix.basename(file)));
  const marksIn = (name: string): string[] =>
    String(unlessRefused(() => readWorkingFile(path.join(folder, name)))?.bytes ?? "").split("\n");
  return new Set(names.filter((name) => !untrusted.has(name)).flatMap(marksIn));
}

/**
 * Returns a reason if one of these folders is a link. A branch could commit one, to make us write outside the
 * repository.
 */
export function whyNoNotes(repository: Repository): string | undefined {
  const folders = [PENDING, `${PENDING}/${JOURNALS}`, MARKS_FOLDER];
  const linked = folders.find((folder) => isBehindLink(repository.absolute(folder)));
  return linked && `${linked} is a symbolic link, and tb keeps its notes there: remove the link`;
}

export function writeMarks(repository: Repository, marks: readonly string[], journal: Journal): void {
  ensureFolder(repository.absolute(PENDING));
  journal.write(repository.absolute(`${MARKS_FOLDER}/${randomId()}.txt`), Buffer.from(`${marks.join("\n")}\n`));
}
