// Turns what the user typed into the two states that are compared.

import { Refusal, UsageError } from "../../base/refusal";
import { didYouMean } from "../../base/suggest";
import type { Repository } from "./repository";

export interface RevisionSpan {
  /** The commit to compare with. `null` if there is none, as before the first commit. */
  base: string | null;
  /** The commit that has the changes. `null` for the working tree. */
  head: string | null;
}

const DEEPEN = "Run `git fetch --unshallow`, or set `fetch-depth: 0` for actions/checkout";

export class UnknownRevision extends UsageError {}

/** The revision goes to git as input and not as an argument, so it cannot be taken for an option. */
function findCommit(repository: Repository, revision: string): string | undefined {
  if (/[\0\r\n]/.test(revision)) return undefined;
  const [line = ""] = repository.lines(["cat-file", "--batch-check"], { input: `${revision}^{commit}\n` });
  return /^([\da-f]+) commit \d+$/.exec(line)?.[1];
}

function commitOf(repository: Repository, revision: string): string {
  const commit = findCommit(repository, revision);
  if (commit !== undefined) return commit;
  const names = repository.lines(["for-each-ref", "--format=%(refname:short)"]);
  const remote = names.find((name) => name.endsWith(`/${revision}`));
  const hint = remote === undefined ? didYouMean(revision, names) : ` (did you mean ${remote}?)`;
  const wayOut = repository.isShallow
    ? `This is a shallow clone, which may lack it. ${DEEPEN}`
    : "`git branch --all` lists the branches, and `git fetch` brings new ones";
  throw new UnknownRevision(`unknown revision "${revision}"${hint}. ${wayOut}`);
}

function mergeBase(repository: Repository, one: string, other: string): string {
  const commits = [one, other].map((revision) => commitOf(repository, revision));
  const [base] = repository.lines(["merge-base", ...commits], { mayFindNothing: true });
  if (base !== undefined) return base;
  throw new Refusal(
    repository.isShallow
      ? `this is a shallow clone, which lacks the commit where ${one} and ${other} part. ${DEEPEN}`
      : `${one} and ${other} have no commit in common. Compare them directly, as ${one}..${other}`,
  );
}

export function resolveSpan(repository: Repository, revisions: string | undefined): RevisionSpan {
  const single = revisions?.endsWith("^!") ? commitOf(repository, revisions.slice(0, -2)) : undefined;
  // The first commit has no parent. In a shallow clone the parent may only be missing.
  if (single && !repository.isShallow) return { base: findCommit(repository, `${single}^`) ?? null, head: single };
  const range =
    revisions === undefined ? null : /^(.*?)(\.\.\.?)(.*)$/s.exec(revisions.replace(/^(.+)\^!$/, "$1^..$1"));
  if (range && revisions !== "..") {
    const [from, to] = [range[1] || "HEAD", range[3] || "HEAD"];
    const base = range[2] === ".." ? commitOf(repository, from) : mergeBase(repository, from, to);
    return { base, head: commitOf(repository, to) };
  }
  if (!repository.hasWorkingTree) {
    throw new UsageError("this repository has no working tree here: give a range of commits, such as main...topic");
  }
  const base = revisions === undefined ? findCommit(repository, "HEAD") : mergeBase(repository, revisions, "HEAD");
  return { base: base ?? null, head: null };
}
