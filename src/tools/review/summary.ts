import { changeTitle, distinctWarnings } from "../../changes/view";
import type { Palette } from "../../failure/color";
import { plural, visible, visibleLines } from "../../failure/visible";
import { tbHint } from "../../host/package-manager";
import { capitalized } from "./notices";
import type { Session } from "./session";

/** What stays on the terminal after a review. */
export function closingSummary(session: Session, colors: Palette): string[] {
  const { inbox, items } = session;
  const { nouns, words } = inbox;
  if (inbox.readOnly) return ["Nothing was changed."];
  const decided = session.count("accepted") + session.count("rejected");
  const left = session.count("open") + session.count("skipped");
  const counts = (["accepted", "rejected", "skipped"] as const)
    .filter((status) => session.count(status) > 0)
    .map((status, index) => {
      const count = session.count(status);
      return `${status === "skipped" ? status : words[status]} ${index > 0 ? count : plural(count, ...nouns)}`;
    });
  const gone = session.count("gone");
  return [
    ...items.flatMap(({ change, status, refusal }) =>
      refusal && status !== "gone" ? [`${colors.red("refused")} ${changeTitle(change)}`, `  ${visible(refusal)}`] : [],
    ),
    ...distinctWarnings(items.filter(({ status }) => status === "accepted"))
      .flatMap(visibleLines)
      .map(colors.yellow),
    `${capitalized(counts.join(", ")) || "Nothing was changed"}${gone > 0 ? `; ${gone} already gone` : ""}.`,
    ...(left > 0
      ? [`${plural(left, ...nouns)} still ${words.waiting}: run ${tbHint(inbox.commandFor("review"))}.`]
      : []),
    ...(decided > 0 ? [colors.dim(`${tbHint("undo")} takes this review back.`)] : []),
  ];
}
