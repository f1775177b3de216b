// How `tb diff`, `tb review` and `tb report` choose between the patches and the changes in git.

import { UsageError } from "../base/refusal";
import { visible } from "../failure/visible";
import { path } from "../host/builtins";
import { realPath } from "../host/files";
import { Branch } from "../inbox/git/branch";
import { GitInbox } from "../inbox/git/git-inbox";
import { globTest } from "../inbox/git/golden-files";
import { Repository } from "../inbox/git/repository";
import { resolveSpan } from "../inbox/git/revisions";
import type { Inbox } from "../inbox/inbox";
import { PendingInbox } from "../inbox/pending/pending-inbox";
import type { Flag, Invocation } from "./command";

export const FILES_FLAG: Flag = {
  value: "glob",
  repeats: true,
  help: "more files that count as one snapshot each; it can be given again",
};

export const BRANCH_FLAGS: Record<string, Flag> = {
  base: { value: "revision", help: "take the changes in git since a revision, or in a range, and not the patches" },
  files: FILES_FLAG,
};

/** Quotes a word for the shell, if it needs that. */
function shellWord(word: string): string {
  if (/^[\w./@+][\w./@+~-]*$/.test(word)) return word;
  return visible(path.sep === "/" ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`);
}

export function openBranch(revisions: string | undefined, { lists }: Invocation, { hidesRead = false } = {}): GitInbox {
  const here = realPath(process.cwd());
  const repository = new Repository(here);
  const globs = lists?.files ?? [];
  const branch = new Branch(repository, resolveSpan(repository, revisions), globTest(repository.root, here, globs));
  const flags = globs.map((glob) => ` --files ${shellWord(glob)}`).join("");
  return new GitInbox(branch, { revisions, quoted: shellWord(revisions ?? "HEAD"), flags, hidesRead });
}

export function inboxOf(invocation: Invocation, options?: { hidesRead: boolean }): Inbox {
  const { root, flags } = invocation;
  if (typeof flags.base === "string") return openBranch(flags.base, invocation, options);
  if (flags.files) throw new UsageError("--files picks files in git, so it needs --base, as in --base main");
  return new PendingInbox(root);
}
