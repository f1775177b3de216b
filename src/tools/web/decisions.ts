// Passes the page's decisions and undo requests on to the review session, and writes the messages that answer them.

import { fingerprintOf } from "../../changes/change";
import { viewOf } from "../../changes/group-view";
import { changeTitle, distinctWarnings } from "../../changes/view";
import { plural, visible } from "../../failure/visible";
import { fromHere } from "../../host/project";
import type { Session } from "../review/session";
import type { LiveView } from "./live-view";
import type { Action, Answer, Choice } from "./protocol";

export const sentence = (text: string): string => `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
export const warning = (text: string): Answer => ({ message: sentence(text), isWarning: true });

/** "marked as read" and "3 changes" give "marked 3 changes as read". */
const withObject = (verb: string, object: string): string => verb.replace(/^\S+/, (word) => `${word} ${object}`);

/** Decides only on the values that the fingerprints name. A snapshot that has another value by now stays open. */
export function decideFromPage(session: Session, view: LiveView, request: Extract<Action, { action: Choice }>): Answer {
  const { action: choice, fingerprints, wasRead } = request;
  const { words, nouns, readOnly } = session.inbox;
  if (readOnly !== undefined) return warning(visible(readOnly));
  const wanted = new Set(fingerprints);
  const found = [...wanted].flatMap((fingerprint) => view.find(fingerprint) ?? []);
  const items = found.map(({ item }) => item);
  const [first] = found;
  const title = first && items.length === 1 ? changeTitle(first.item.change) : undefined;
  const isOneGroup = first && found.every(({ group }) => group === first.group);
  const headline = title ?? (isOneGroup ? viewOf(first.group).headline : "All that remained");

  const { done, refused } = session.decide(choice, items, undefined, wasRead === true);
  const step = session.history.at(-1)?.step;
  if (done > 0 && step !== undefined) view.headlines.set(step, headline);

  const past = { accept: words.accepted, reject: words.rejected, skip: "skipped" }[choice];
  const outdated = wanted.size - done - refused;
  const results = [
    done > 0 ? withObject(past, title ?? plural(done, ...nouns)) : "nothing was changed",
    ...(refused > 0 ? [`${plural(refused, ...nouns)} ${refused === 1 ? "was" : "were"} refused`] : []),
    ...(outdated > 0 ? [`${plural(outdated, ...nouns)} had been replaced or decided since the page was drawn`] : []),
  ];
  const warnings = choice === "accept" ? distinctWarnings(items).map(visible) : [];
  const message = [sentence(results.join("; ")), ...warnings].join("\n");
  return { message, isWarning: done < wanted.size || warnings.length > 0 };
}

/** `decision` is the last one that the page knew of. Another tab may have taken a later one. */
export function undoFromPage(session: Session, decision: number): Answer {
  const undone = session.history.at(-1)?.step === decision ? session.back() : undefined;
  if (undone === undefined) return warning("nothing was undone: another tab has decided or undone something meanwhile");
  const { restored, refused } = undone;
  const lines = [
    ...(restored.length > 0 ? [`took back the decision on ${plural(restored.length, ...session.inbox.nouns)}`] : []),
    ...refused.slice(0, 3).map(({ file, reason }) => visible(`the file ${fromHere(file)} stays as it is: ${reason}`)),
  ];
  return {
    message: lines.map(sentence).join("\n") || "There was nothing left to take back.",
    isWarning: refused.length > 0 || restored.length === 0,
    show: restored[0] && fingerprintOf(restored[0].change),
  };
}
