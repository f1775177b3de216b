// The failures of a snapshot assertion, as data.

import { hash } from "../../base/hash";
import { atPaths, changedPaths, orderNote } from "../../failure/changed-paths";
import type { Details, Failure } from "../../failure/failure";
import { diffLines, type LineDiff } from "../../failure/line-diff";
import { locationOf } from "../../failure/raise";
import { formatLocation } from "../../failure/render-failure";
import { plural } from "../../failure/visible";
import { Buffer } from "../../host/builtins";
import { env } from "../../host/env";
import { tbHint } from "../../host/package-manager";
import type { PatchFormat } from "../../pending/patch";
import { notesOnValue } from "../../value/notes";
import type { Capture } from "../capture";
import { requestedMode } from "../settings/mode";
import type { Slot, Stored } from "../stores/slot";
import { idleSelectors } from "./idle-selectors";
import { volatileHint } from "./volatile-hint";

export function callLocation({ site }: Pick<Slot, "site">): string {
  const location = locationOf(site);
  return location ? formatLocation(location) : "another call";
}

/** A stored text as people see it: bytes are shown by their size and hash. */
export function shownText<T extends string | null>(text: T, format: PatchFormat): T | string {
  if (text === null || format !== "bytes") return text;
  const bytes = Buffer.from(text, "base64");
  return `${plural(bytes.length, "byte")}, sha256 ${hash(bytes)}`;
}

/** A failure's details, and the line diff that their paths were read from. */
function compareTexts(old: string | null, { text, format }: Capture): { details: Details; lines: LineDiff } {
  const diff = { old: shownText(old, format), new: shownText(text, format) };
  const lines = diffLines(diff.old, diff.new);
  return { details: { diff, paths: format === "bytes" ? [] : changedPaths(lines, format) }, lines };
}

/** The notes for both the failure and the patch. */
export function notesOn(capture: Capture, stored: Stored): string[] {
  const reformatted = stored.format !== undefined && stored.format !== capture.format;
  const hint = reformatted ? undefined : volatileHint(stored.text, capture.text, capture.format);
  return [
    ...(stored.notes ?? []),
    ...(reformatted ? [`the format changed from ${stored.format} to ${capture.format}`] : []),
    ...idleSelectors(capture, stored.text).map(({ warning }) => warning),
    ...notesOnValue(capture.tree),
    ...(hint === undefined ? [] : [hint]),
  ];
}

export function mismatchFailure(slot: Slot, capture: Capture, stored: Stored, next: string | undefined): Failure {
  const compared = compareTexts(stored.text, capture);
  const details = { ...compared.details, notes: notesOn(capture, stored), next };
  if (stored.notes?.length || (stored.format ?? capture.format) !== capture.format) details.paths = [];
  if (stored.paths) details.paths = stored.paths;
  const { paths = [] } = details;
  const order = orderNote(compared.lines, paths);
  const change = stored.text === null ? "is new" : `changed${atPaths(paths)}${order}`;
  const moved = stored.movedFrom && `has moved from ${stored.movedFrom.target}`;
  const isPlainMove = moved && stored.text === capture.text;
  if (isPlainMove) details.diff = undefined;
  const summary = `${slot.label} ${isPlainMove ? moved : moved ? `${moved}, and ${change}` : change}`;
  return { kind: "snapshot", summary, details };
}

function wayOutOfConflict({ target, isUnnamed, name }: Slot): string {
  if (target === undefined) return "give each value a call of its own (in a table, an inlineSnapshot() in each row)";
  const example = isUnnamed ? `, as in assertSnapshot(value, \`${name}-\${id}\`)` : "";
  return `give each value a name of its own${example}`;
}

export function conflictFailure(slot: Slot, capture: Capture, first: { value: string; at: string }): Failure {
  const from = first.at === callLocation(slot) ? "an earlier run of this same call" : first.at;
  const each = wayOutOfConflict(slot);
  return {
    kind: "snapshot",
    summary: `conflict: ${slot.label} was given different values in one run`,
    details: {
      ...compareTexts(first.value, capture).details,
      notes: [`- is the value from ${from}, + is this one`],
      next: `no patch for it can be accepted: ${each}, or redact what varies`,
    },
  };
}

export function violationFailure(slot: Slot, { violations }: Capture): Failure {
  const paths = [...new Set(violations.map(({ path }) => path))];
  const notes = violations.slice(0, 10).map(({ path, expected }) => `${path}: expected ${expected}`);
  const next = "the value is redacted, so it is not shown; nothing was recorded";
  return {
    kind: "snapshot",
    summary: `${slot.label} has a redacted value that does not match${atPaths(paths)}`,
    details: { paths, notes, next },
  };
}

export const savedAsPatch = (): string => `saved as a patch: run ${tbHint("review")}`;

export function whyNothingWasSaved(): string {
  if (env("TB_RUN_PURPOSE")) return `nothing is written in this run: ${tbHint("test")} saves it as a patch`;
  const cause = requestedMode(env) === undefined ? "on CI" : `with UPDATE_SNAPSHOTS=${env("UPDATE_SNAPSHOTS")}`;
  return `nothing is written ${cause}: run the tests with UPDATE_SNAPSHOTS=new, then ${tbHint("review")}`;
}
