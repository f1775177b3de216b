import { changeTitle, pictureOffer, renderChange, shownStatus } from "../changes/view";
import { palette } from "../failure/color";
import { plural } from "../failure/visible";
import { tbHint } from "../host/package-manager";
import { PendingInbox } from "../inbox/pending/pending-inbox";
import { selectChanges } from "../inbox/select";
import { type Command, DONE, FILTER_HELP, FILTERS, JSON_FLAG, LEFT_TO_DO } from "./command";
import { print, printJson, reporter } from "./output";

export const pending: Command = {
  summary: "List the patches that wait for review.",
  operands: FILTERS,
  flags: { diff: { help: "show each patch's diff" }, check: { help: "exit with 1 if there are any" }, json: JSON_FLAG },
  details: FILTER_HELP,
  run({ root, flags, operands }) {
    const inbox = new PendingInbox(root);
    const { changes, skipped } = selectChanges(inbox, operands, reporter);
    const colors = palette();
    if (flags.json) printJson(changes.map((change) => inbox.toJson(change)));
    else if (changes.length === 0) print(inbox.emptyMessage);
    else {
      const lines = changes.flatMap((change) =>
        flags.diff
          ? [...renderChange(change, colors), ""]
          : `${colors.dim(change.id)}  ${shownStatus(change).padEnd(8)}  ${changeTitle(change)}`,
      );
      print([
        ...lines,
        ...(flags.diff ? pictureOffer(changes, "review") : []),
        `${plural(changes.length, "patch", "patches")} pending: run ${tbHint("review")}.`,
      ]);
    }
    return flags.check && changes.length + skipped.length > 0 ? LEFT_TO_DO : DONE;
  },
};
