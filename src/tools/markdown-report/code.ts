// Puts users' text into Markdown, but only in code spans and fenced blocks, where GitHub makes no mention, link, image
// or HTML of it. The text has been through `visible`, so it holds no line break.

import type { DiffRow } from "../../failure/diff-rows";

const LONGEST_SPAN = 300;

/** Markdown parsers give up on much longer delimiters, so a longer run of backticks is cut short. */
const withShortRuns = (text: string): string => text.replace(/(`{30})`+/g, "$1…");

function delimiterFor(text: string, shortest: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), shortest));
}

export function codeSpan(whole: string): string {
  const text = withShortRuns(whole.length > LONGEST_SPAN ? `${[...whole].slice(0, LONGEST_SPAN).join("")}…` : whole);
  const delimiter = delimiterFor(text, 1);
  const padding = /^[` ]|[` ]$|^$/.test(text) ? " " : "";
  return delimiter + padding + text + padding + delimiter;
}

export function diffBlock(lines: readonly string[]): string[] {
  if (lines.length === 0) return [];
  const shown = lines.map(withShortRuns);
  const fence = delimiterFor(shown.join("\n"), 3);
  return [`${fence}diff`, ...shown, fence, ""];
}

const SIGNS = { same: " ", removed: "-", added: "+" };

export const diffLine = (row: DiffRow): string =>
  row.kind === "gap" ? `@@ ${row.text || "…"} @@` : `${SIGNS[row.kind]} ${row.spans.map(({ text }) => text).join("")}`;
