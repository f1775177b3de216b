// How the commands show a patch.

import { memoized } from "../../base/memoized";
import { atPaths, changedPaths } from "../../failure/changed-paths";
import type { Palette } from "../../failure/color";
import { diffRows, type RowLimits } from "../../failure/diff-rows";
import { diffLines, type LineDiff } from "../../failure/line-diff";
import { renderDiff } from "../../failure/render-diff";
import { visible } from "../../failure/visible";
import { path } from "../../host/builtins";
import { tbHint } from "../../host/package-manager";
import { portablePath } from "../../host/paths";
import { sourcePath, targetPath } from "../../pending/list";
import type { Patch, StoredPatch } from "../../pending/patch";
import { shownText } from "../../snapshot/run/failures";
import { imageType } from "./image-type";

/** A path from the working folder, so that it can be given back as a filter. */
export const fromHere: (file: string) => string = memoized((file) => portablePath(path.resolve(), file));

export function placeOf(stored: StoredPatch): string {
  return visible(`${fromHere(sourcePath(stored))}:${stored.patch.line}`);
}

/** `"signup"` or `inline`. A runner's snapshot also has its test, unless its key is made of that. */
export function nameOf(patch: Patch): string {
  const name = patch.name === null ? "inline" : `"${visible(patch.name)}"`;
  const isKey = patch.kind === "file" && patch.entry !== undefined;
  return patch.test && !isKey ? `${name} in "${visible(patch.test)}"` : name;
}

/** `test/user.test.ts:14 "signup"`, or `test/user.test.ts:20 inline`. */
export const titleOf = (stored: StoredPatch): string => `${placeOf(stored)} ${nameOf(stored.patch)}`;

export function statusOf({ conflict, old }: Patch): "conflict" | "new" | "changed" {
  return conflict ? "conflict" : old === null ? "new" : "changed";
}

/** The snapshot file that accepting removes, from the package root. */
export const movedFrom = (patch: Patch): string | undefined =>
  patch.kind === "file" ? patch.movedFrom?.target : undefined;

export const writesName = (patch: Patch): boolean => patch.kind === "file" && patch.naming !== undefined;

/** The status for people, who are also told of a snapshot that only moves to another file. */
export function shownStatus(patch: Patch): ReturnType<typeof statusOf> | "moved" {
  return movedFrom(patch) !== undefined && patch.old === patch.new && !patch.conflict ? "moved" : statusOf(patch);
}

/** From the stored text to the new one; for a conflict, from one of its values to the other. */
export function diffOf(patch: Patch): LineDiff {
  return diffLines(shownText(patch.conflict?.value ?? patch.old, patch.format), shownText(patch.new, patch.format));
}

export function pathsOf({ format }: Patch, diff: LineDiff): string[] {
  return format === "bytes" ? [] : changedPaths(diff, format);
}

/** What a reviewer must know beside the diff. */
export function warningsOf(patch: Patch): string[] {
  const { notes = [], conflict, name } = patch;
  const from = movedFrom(patch);
  return [
    ...notes,
    ...(from === undefined ? [] : [`moved from ${from}, which accepting removes`]),
    ...(writesName(patch) ? [`accepting writes the name "${name}" into the call`] : []),
    ...(conflict ? [`given different values in one run, so it cannot be accepted: - is from ${conflict.at}`] : []),
  ].map(visible);
}

/** A terminal shows an image only by its size and hash. */
export function pictureHint(patch: Patch): string[] {
  return patch.format === "bytes" && imageType(patch, patch.new) ? [`${tbHint("report")} shows the picture`] : [];
}

/** Far more than a failure shows: whoever asks for the diff wants to read it. */
export const READING_LIMITS: RowLimits = { context: 3, rows: 2000, run: 1000, width: 240, longest: 4000 };

export function renderPatch(stored: StoredPatch, colors: Palette): string[] {
  const { patch } = stored;
  const diff = diffOf(patch);
  const status = shownStatus(patch) + visible(atPaths(pathsOf(patch, diff)));
  const notes = [...(patch.description === undefined ? [] : [visible(patch.description)]), ...warningsOf(patch)];
  const body = [
    ...renderDiff(diffRows(diff, READING_LIMITS), colors),
    ...notes.map(colors.yellow),
    ...pictureHint(patch),
  ];
  return [
    `${colors.bold(titleOf(stored))} ${status} ${colors.dim(`(${patch.id})`)}`,
    ...body.map((line) => `  ${line}`),
  ];
}

/** A patch in `--json` output. `source` and `target` are relative to the package root that `tb` works from. */
export function patchJson(stored: StoredPatch, root: string): Record<string, unknown> {
  const { patch } = stored;
  const { id, kind, line, name, old, format, runner = null, test } = patch;
  const [source, target] = [sourcePath(stored), targetPath(stored)].map((file) => portablePath(root, file));
  const from = movedFrom(patch);
  const moved = from && portablePath(root, path.resolve(stored.root, from));
  return {
    id,
    kind,
    source,
    line,
    name,
    old,
    new: patch.new,
    format,
    target,
    status: statusOf(patch),
    runner,
    test,
    movedFrom: moved,
  };
}

/** Each warning once: the patches of one file share that of its formatter. */
export const distinctWarnings = (all: ReadonlyArray<{ warning?: string }>): string[] => [
  ...new Set(all.flatMap(({ warning }) => warning ?? [])),
];
