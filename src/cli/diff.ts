import { UsageError } from "../base/refusal";
import { renderGroups } from "../changes/group-text";
import { idsOf, planDecisions } from "../changes/groups";
import { pictureOffer } from "../changes/view";
import { palette } from "../failure/color";
import { fs } from "../host/builtins";
import { tbHint } from "../host/package-manager";
import { displayPath } from "../host/project";
import type { GitInbox } from "../inbox/git/git-inbox";
import { UnknownRevision } from "../inbox/git/revisions";
import { selectChanges } from "../inbox/select";
import { FILES_FLAG, openBranch } from "./branch";
import { type Command, DONE, type Invocation, JSON_FLAG, LEFT_TO_DO } from "./command";
import { print, printJson, reporter, warn } from "./output";

/** As in git, a first word that is no revision but a path is a filter. */
function openWithFilters(invocation: Invocation): [GitInbox, readonly string[]] {
  const [first, ...rest] = invocation.operands;
  try {
    return [openBranch(first, invocation), rest];
  } catch (error) {
    if (!(error instanceof UnknownRevision)) throw error;
    if (fs.existsSync(first ?? "")) return [openBranch(undefined, invocation), invocation.operands];
    if (/[~^]|\.\.|^origin\//.test(first ?? "")) throw error;
    throw new UsageError(`${error.message}. To filter by a name or an id, put a revision first, such as HEAD`);
  }
}

export const diff: Command = {
  summary: "Show the snapshot changes in git, grouped.",
  operands: "[revision] [filter…]",
  flags: { files: FILES_FLAG, check: { help: "exit with 1 if there are any" }, json: JSON_FLAG },
  details:
    "With no revision: what is uncommitted, untracked files included.\n" +
    "main: the working tree against the commit where it left main. a..b and a...b: as git diff reads them.\n" +
    "A filter is a path (a test file, a snapshot file or a folder), a snapshot's name or a change's id.\n" +
    "It needs only git, and runs nothing of the repository's.",
  run(invocation) {
    const [inbox, filters] = openWithFilters(invocation);
    const { changes, skipped } = selectChanges(inbox, filters, reporter);
    const groups = planDecisions(changes, reporter);
    if (invocation.flags.json) {
      for (const { file, warnings } of changes)
        for (const warning of warnings) warn(`${displayPath(file)}: ${warning}`);
      printJson({ ...inbox.branch.span, changes: changes.map((each) => inbox.toJson(each)), groups: idsOf(groups) });
    } else if (changes.length === 0) print(inbox.emptyMessage);
    else {
      const seeMore = `Name a file, a folder or an id, or run ${tbHint(inbox.commandFor("report"))} for all.`;
      print([
        ...renderGroups(groups, { colors: palette(), nouns: inbox.nouns, isFiltered: filters.length > 0, seeMore }),
        ...pictureOffer(changes, inbox.commandFor("review")),
        `${tbHint(inbox.commandFor("review"))} shows them one at a time.`,
      ]);
    }
    return invocation.flags.check && changes.length + skipped.length > 0 ? LEFT_TO_DO : DONE;
  },
};
