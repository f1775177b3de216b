// The report: one page that can be read without scripts, and may load nothing.

import { hash } from "../../base/hash";
import { acceptCommand } from "../../changes/accept-command";
import type { Change } from "../../changes/change";
import { countDistinct, countGroups, type DistinctLine, MOST_DISTINCT, rowsOf, viewOf } from "../../changes/group-view";
import type { Group } from "../../changes/groups";
import { diffOf, pathsOf, READING_LIMITS, shownStatus, titleOf, warningsOf } from "../../changes/view";
import { atPaths } from "../../failure/changed-paths";
import { type DiffRow, diffRows } from "../../failure/diff-rows";
import { visible, visibleLines } from "../../failure/visible";
import { Buffer } from "../../host/builtins";
import { tbCommand } from "../../host/package-manager";
import { fromHere } from "../../host/project";
import type { Listing } from "../../inbox/inbox";
import { Html, html } from "./html";
import { imagesOf } from "./images";
import { SCRIPT } from "./script";
import { STYLE } from "./style";

export const GENERATOR = '<meta name="generator" content="test-better">';

/** Numbers and signs come from the style sheet, so that they are neither copied nor filtered by. */
function rowHtml(row: DiffRow, wayOut: string, label?: string): Html {
  if (row.kind === "gap") return html`<div class="gap">${row.text && `${row.text}: ${wayOut}`}</div>`;
  const text = row.spans.map(({ text, changed }) => (changed ? html`<mark>${text}</mark>` : text));
  return html`<div class="${row.kind}" data-line="${label ?? row.newLine ?? row.oldLine}"><span>${text}</span></div>\n`;
}

function commandHtml(patches: readonly Change[]): Html {
  const label = patches.length === 1 ? "Copy" : `Copy for all ${patches.length}`;
  return html`<div class="command"><code>${acceptCommand(patches)}</code><button hidden>${label}</button></div>`;
}

function patchHtml(change: Change, isFirst: boolean): Html {
  const diff = diffOf(change);
  const rows = diffRows(diff, READING_LIMITS).map((row) =>
    rowHtml(row, `${tbCommand("review")} ${change.id} shows all`),
  );
  const description = change.description && visibleLines(change.description).join("\n");
  // A group's bytes are all the same, so one picture of them is enough.
  const images = (isFirst || change.format !== "bytes") && imagesOf(change);
  return html`<details class="patch" id="${change.id}"${isFirst && html` open`}>
<summary><span class="status ${shownStatus(change)}">${shownStatus(change)}</span> <b>${titleOf(change)}</b> <span class="paths">${visible(atPaths(pathsOf(change, diff), 8))}</span></summary>
${description && html`<p>${description}</p>\n`}${warningsOf(change).map((text) => html`<p class="warning">${text}</p>\n`)}${images}
${rows.length > 0 ? html`<div class="diff">${rows}</div>` : html`<p>The text is the same.</p>`}
${change.status !== "conflict" && commandHtml([change])}</details>\n`;
}

/** The report folds away the distinct lines past these. */
const MOST_OPEN = 10;

function distinctHtml(lines: readonly DistinctLine[]): Html {
  const entryHtml = (line: DistinctLine): Html[] =>
    rowsOf(line, READING_LIMITS).map((row, index) => rowHtml(row, "see below", index === 0 ? `${line.count}×` : ""));
  return html`<div class="diff">${lines.map(entryHtml)}</div>`;
}

function groupHtml(group: Group): Html {
  const distinct = viewOf(group).lines;
  const [open, folded] = [distinct.slice(0, MOST_OPEN), distinct.slice(MOST_OPEN, MOST_DISTINCT)];
  const rest = distinct.length - MOST_DISTINCT;
  const more = html`<details><summary>and ${distinct.length - MOST_OPEN} more</summary>${distinctHtml(folded)}${rest > 0 && html`<p>The other ${rest} are in the patches below.</p>`}</details>`;
  return html`<div class="group"><h2>${viewOf(group).headline}</h2>${commandHtml(group.changes)}</div>
${open.length > 0 && html`<div class="distinct"><h3>${countDistinct(distinct.length)}</h3>${distinctHtml(open)}${folded.length > 0 && more}</div>\n`}`;
}

const allow = (text: string): string =>
  `'sha256-${Buffer.from(hash(Buffer.from(text), 64), "hex").toString("base64")}'`;

function top(groups: readonly Group[], skipped: Listing["skipped"]): Html {
  const title = groups.length > 0 ? countGroups(groups, ["patch", "patches"]) : "No pending patches";
  const policy = `default-src 'none'; img-src data:; style-src ${allow(STYLE)}; script-src ${allow(SCRIPT)}`;
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
${new Html(GENERATOR)}
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title} · test-better</title>
<style>${new Html(STYLE)}</style>
<header>
<h1>${title}</h1>
<output id="count"></output>
<input id="filter" type="search" aria-label="Filter" placeholder="Filter by file, name, path or text" hidden>
<button id="theme" hidden>Light / dark</button>
</header>
<main>
${groups.length > 0 && html`<p class="hint">The commands work in a checkout of the same commit that has this run's <code>.pending/</code> folder.</p>`}
${skipped.map(({ file, reason }) => html`<p class="warning">${visible(`Skipped ${fromHere(file)}: ${reason}`)}</p>\n`)}`;
}

/** As bytes, since a page can be longer than a string may be. */
export function renderPage(
  groups: readonly Group[],
  skipped: Listing["skipped"],
  onProgress: (done: number, total: number) => void,
): Buffer {
  const parts: Buffer[] = [];
  const add = ({ text }: Html): number => parts.push(Buffer.from(text));
  const total = groups.reduce((sum, { changes }) => sum + changes.length, 0);
  let done = 0;
  add(top(groups, skipped));
  for (const group of groups) {
    add(html`<section>${group.changes.length > 1 && groupHtml(group)}`);
    for (const [index, change] of group.changes.entries()) {
      onProgress(done++, total);
      if (index === 1) add(html`<details class="others"><summary>and in ${group.changes.length - 1} more</summary>\n`);
      add(patchHtml(change, index === 0));
    }
    add(html`${group.changes.length > 1 && html`</details>`}</section>\n`);
  }
  add(html`</main>\n<script>${new Html(SCRIPT)}</script>\n</html>\n`);
  return Buffer.concat(parts);
}
