// The line above the keys: what the last key did, or a question.

import { alertsOf, countGroups } from "../../changes/group-view";
import type { Group } from "../../changes/groups";
import { isPicture } from "../../changes/pictures";
import { changeTitle, distinctWarnings } from "../../changes/view";
import { plural, visible } from "../../failure/visible";
import { fromHere } from "../../host/project";
import type { Decision, Inbox } from "../../inbox/inbox";
import { type Line, piece } from "./cells";
import type { Choice, Item, Session, Tally } from "./session";

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `Accept 3 patches`, or with a verb of several words, `Mark 3 changes as read`. */
const withObject = (verb: string, object: string): string =>
  capitalized(verb.replace(/^\w+/, (first) => `${first} ${object}`));

/** The notice on the first screen: one-off changes, deletions and pictures. */
export function openingNotice(session: Session): Line {
  const groups = session.plan();
  const alerts = alertsOf(groups);
  const pictures = session.items.filter(({ change }) => isPicture(change)).length;
  return [
    ...(alerts.length > 0
      ? [piece(`${countGroups(groups, session.inbox.nouns)}, with ${alerts.join(" and ")}. `, "yellow", "bold")]
      : []),
    ...(pictures > 0 ? [piece(`${plural(pictures, "picture")}: o goes on in the browser.`, "cyan")] : []),
  ];
}

function outcomeNotice(
  { words, nouns, hasCommands }: Inbox,
  choice: Choice,
  items: readonly Item[],
  tally: Tally,
): Line {
  const { done, refused, replaced, gone } = tally;
  const past = choice === "skip" ? "skipped" : words[`${choice}ed`];
  const cause = hasCommands ? "a test run" : "an edit";
  if (items.length > 1) {
    const rest = [
      refused > 0 && `${refused} refused`,
      replaced > 0 && `${replaced} replaced by ${cause} and left to read`,
      gone > 0 && `${gone} already gone`,
    ].flatMap((text) => (text ? piece(`; ${text}`, "yellow") : []));
    return [piece(withObject(past, plural(done, ...nouns))), ...rest, piece(".")];
  }
  if (replaced > 0) {
    return [
      piece(`${capitalized(cause)} has replaced this ${nouns[0]}. Nothing was changed: read it again.`, "yellow"),
    ];
  }
  if (refused > 0) {
    const other = choice === "accept" ? `r to ${words.reject}` : `a to ${words.accept}`;
    return [piece(`It was refused and stays: ${other}, s to skip.`, "yellow")];
  }
  const title = changeTitle((items[0] as Item).change);
  return [gone > 0 ? piece(`${title} was already gone.`, "yellow") : piece(`${withObject(past, title)}.`, "dim")];
}

export function decisionNotice(inbox: Inbox, choice: Choice, items: readonly Item[], tally: Tally): Line {
  const warnings = choice === "accept" ? distinctWarnings(items) : [];
  return [
    ...outcomeNotice(inbox, choice, items, tally),
    ...warnings.map((text) => piece(` ${visible(text)}`, "yellow")),
  ];
}

export function undoNotice({ nouns }: Inbox, undone: ReturnType<Session["back"]>): Line {
  if (undone === undefined) return [piece("There is no decision to go back on.", "dim")];
  const { restored, refused } = undone;
  const tookBack = `Took back the decision on ${plural(restored.length, ...nouns)}`;
  if (refused[0] === undefined) return [piece(`${tookBack}.`)];
  const rest = restored.length > 0 ? ` ${tookBack} elsewhere.` : "";
  return [piece(visible(`${fromHere(refused[0].file)} stays as it is: ${refused[0].reason}.${rest}`), "yellow")];
}

export function questionOnAll(session: Session, decision: Decision, count: number): Line {
  const { words, nouns } = session.inbox;
  const alerts = alertsOf(session.plan());
  const question = `${withObject(words[decision], plural(count, ...nouns))}, all that remain`;
  return [
    piece(`${question}${alerts.length > 0 ? `, with ${alerts.join(" and ")}` : ""}?`, "yellow", "bold"),
    piece(" y does, any other key does not."),
  ];
}

export function questionOnUnread({ words, nouns }: Inbox, { kind, changes, lines }: Group, isListed: boolean): Line {
  const hidden = kind !== "edited" ? "Some of the names" : lines.length > 0 ? "Lines of another shape" : "Some changes";
  const question = `${hidden} have not been shown. ${withObject(words.accept, plural(changes.length, ...nouns))} anyway?`;
  return [piece(question, "yellow", "bold"), piece(` y does, ${isListed ? "↓ scrolls to" : "c lists"} them.`)];
}
