// The decisions as Markdown that fits one comment on GitHub. One-off changes and deletions come first.

import { alertsOf, countGroups, countKinds } from "../../changes/group-view";
import type { Group } from "../../changes/groups";
import { plural, visible } from "../../failure/visible";
import { Buffer } from "../../host/builtins";
import { fromHere } from "../../host/project";
import type { Inbox, Listing } from "../../inbox/inbox";
import { codeSpan } from "./code";
import { fullDecision, shortDecision } from "./decision";

export const MARKDOWN_TITLE = "## Snapshot changes";

/** A comment holds 65,536 characters. The rest is for the title, the last lines, and what a script adds. */
const MOST_BYTES = 58_000;
const MOST_SKIPPED = 5;

interface Section {
  title: string;
  holds(group: Group): boolean;
  /** The share of the remaining room that it may take. */
  share: number;
  intro?: string;
}

const SECTIONS: Section[] = [
  {
    title: "One-off changes",
    holds: ({ isOneOff }) => isOneOff,
    share: 0.5,
    intro: "No other snapshot changes this way, so read these first.",
  },
  { title: "Deleted snapshots", holds: ({ kind }) => kind === "deleted", share: 0.3 },
  { title: "Other changes", holds: ({ kind }) => kind !== "new", share: 0.9 },
  { title: "New snapshots", holds: () => true, share: 1 },
];

/** If not all decisions fit, this share of a section's room goes to full ones, and the rest to single lines. */
const SHARE_IN_FULL = 0.7;

const sizeOf = (lines: readonly string[]): number => Buffer.byteLength(lines.join("\n")) + 1;

/** The lines of as many of the first items as fit. */
function renderWhileFitting<T>(items: readonly T[], room: number, render: (item: T) => string[]): string[][] {
  const rendered: string[][] = [];
  let left = room;
  for (const item of items) {
    const lines = render(item);
    left -= sizeOf(lines);
    if (left < 0) break;
    rendered.push(lines);
  }
  return rendered;
}

function renderSection(numbered: Array<[Group, number]>, room: number): { lines: string[]; leftOut: Group[] } {
  const all = renderWhileFitting(numbered, room, (each) => fullDecision(...each));
  if (all.length === numbered.length) return { lines: all.flat(), leftOut: [] };
  const full = renderWhileFitting(all, room * SHARE_IN_FULL, (lines) => lines);
  const rest = numbered.slice(full.length);
  const short = renderWhileFitting(rest, room - sizeOf(full.flat()), (each) => [shortDecision(...each)]).flat();
  const unlisted = rest.length > short.length ? [`- and ${plural(rest.length - short.length, "more decision")}`] : [];
  return {
    lines: [...full.flat(), `#### ${plural(rest.length, "decision")} not shown`, "", ...short, ...unlisted, ""],
    leftOut: rest.map(([group]) => group),
  };
}

function skippedFiles(skipped: Listing["skipped"]): string[] {
  if (skipped.length === 0) return [];
  const named = skipped.slice(0, MOST_SKIPPED).map(({ file, reason }) => visible(`${fromHere(file)}: ${reason}`));
  return [
    `**${plural(skipped.length, "file")} could not be read:**`,
    "",
    ...named.map((it) => `- ${codeSpan(it)}`),
    "",
  ];
}

export function renderMarkdown(inbox: Inbox, groups: readonly Group[], skipped: Listing["skipped"]): string[] {
  const alerts = alertsOf(groups).map((alert) => `**${alert}**`);
  const count = groups.length === 0 ? "No snapshot changes" : countGroups(groups, inbox.nouns);
  const kinds = groups.length > 1 ? countKinds(groups) : "";
  const summary = `${count}${alerts.length > 0 ? `, with ${alerts.join(" and ")}` : ""}.${kinds && ` ${kinds}.`}`;
  const lines = [MARKDOWN_TITLE, "", summary, "", ...skippedFiles(skipped)];
  const missing: Group[][] = [];
  for (const section of SECTIONS) {
    const numbered = groups.flatMap(
      (group, index): Array<[Group, number]> =>
        SECTIONS.find(({ holds }) => holds(group)) === section ? [[group, index + 1]] : [],
    );
    if (numbered.length === 0) continue;
    if (alerts.length > 0 || numbered.length < groups.length)
      lines.push(`### ${section.title}`, "", ...(section.intro ? [section.intro, ""] : []));
    const rendered = renderSection(numbered, (MOST_BYTES - sizeOf(lines)) * section.share);
    lines.push(...rendered.lines);
    missing.push(rendered.leftOut);
  }
  if (groups.length === 0) return lines;
  const leftOut = missing.flat();
  const omission = leftOut.length > 0 ? `**Left out to fit a comment: ${countGroups(leftOut, inbox.nouns)}.** ` : "";
  return [...lines, `${omission}${codeSpan(`tb ${inbox.commandFor("review")}`)} shows every change in full.`];
}
