import { distinctWarnings, titleOf } from "../../changes/view";
import type { Palette } from "../../failure/color";
import { plural, visible, visibleLines } from "../../failure/visible";
import { tbHint } from "../../host/package-manager";
import type { Session } from "./session";

/** What stays on the terminal after a review. */
export function closingSummary(session: Session, colors: Palette): string[] {
  const decided = session.count("accepted") + session.count("rejected");
  const left = session.count("open") + session.count("skipped");
  const counts = (["accepted", "rejected", "skipped"] as const)
    .filter((status) => session.count(status) > 0)
    .map(
      (status, index) =>
        `${status} ${index > 0 ? session.count(status) : plural(session.count(status), "patch", "patches")}`,
    );
  const totals = counts.join(", ").replace(/^./, (first) => first.toUpperCase()) || "Nothing was changed";
  const gone = session.count("gone");
  return [
    ...session.items.flatMap(({ change, status, refusal }) =>
      refusal && status !== "gone" ? [`${colors.red("refused")} ${titleOf(change)}`, `  ${visible(refusal)}`] : [],
    ),
    ...distinctWarnings(session.items.filter(({ status }) => status === "accepted"))
      .flatMap(visibleLines)
      .map(colors.yellow),
    `${totals}${gone > 0 ? `; ${gone} already gone` : ""}.`,
    ...(left > 0 ? [`${plural(left, "patch", "patches")} still pending: run ${tbHint("review")}.`] : []),
    ...(decided > 0 ? [colors.dim(`${tbHint("undo")} takes this review back.`)] : []),
  ];
}
