import { Branch } from "../../../src/inbox/git/branch";
import { GitInbox } from "../../../src/inbox/git/git-inbox";
import { globTest } from "../../../src/inbox/git/golden-files";
import { Repository } from "../../../src/inbox/git/repository";
import { resolveSpan } from "../../../src/inbox/git/revisions";
import { type GitProject, summaryOf } from "../../project/git-project";

/** The inbox of `tb review --base`, in this process. */
export function openInbox({ root }: GitProject, revisions = "HEAD", globs: string[] = []) {
  const repository = new Repository(root);
  const branch = new Branch(repository, resolveSpan(repository, revisions), globTest(root, root, globs));
  return new GitInbox(branch, { revisions, quoted: revisions, flags: "", hidesRead: true });
}

/** One line for each change that the review would show. */
export function listed(project: GitProject, revisions?: string, globs?: string[]) {
  const inbox = openInbox(project, revisions, globs);
  return inbox.list().changes.map((change) => summaryOf(inbox.toJson(change) as never));
}
