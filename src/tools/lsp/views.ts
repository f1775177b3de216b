// What an editor needs for views of its own: the list of patches, and the two sides of a diff.
import { visible, visibleLines } from "../../failure/visible";
import { Buffer, path } from "../../host/builtins";
import { sourcePath } from "../../pending/list";
import type { Patch, StoredPatch } from "../../pending/patch";
import { ENDING } from "../../snapshot/format/file-name";
import { shownText } from "../../snapshot/run/failures";
import { titleOf } from "../patches/view";
import { uriOf } from "./buffers";
import { tokenOf } from "./patch-index";
import type { ListedGroup, Sides } from "./protocol";
import { labelOf, remarksOn, titleOfGroup } from "./wording";
import type { Workspace } from "./workspace";

export function listGroups(workspace: Workspace): ListedGroup[] {
  const places = [...workspace.index.bySource.keys()].flatMap((key) => workspace.placesOf(key));
  const lines = new Map(places.map(({ stored, name }) => [stored, name.start.line]));
  return workspace.index.groups().map((group) => ({
    token: tokenOf(group),
    title: titleOfGroup(group),
    patches: group.map((stored) => {
      const line = lines.get(stored) ?? 0;
      const title = titleOf({ ...stored, patch: { ...stored.patch, line: line + 1 } });
      return { token: tokenOf(stored), title, uri: uriOf(sourcePath(stored)), line, canAccept: !stored.patch.conflict };
    }),
  }));
}

/** Laid out as a snapshot file, whose header has the remarks. A diff view would hide a carriage return, so it is a symbol. */
function asSnapshotFile(patch: Patch, text: string | null): string {
  const header = [`format: ${patch.format}`, ...remarksOn(patch).map((remark) => `note: ${remark}`)];
  const body = text === null ? [] : visibleLines(shownText(text, patch.format));
  return Buffer.from(["---", ...header, "---", ...body].join("\n")).toString("base64");
}

export function sidesOf(stored: StoredPatch): Sides {
  const { patch } = stored;
  const title = `${labelOf(patch)} in ${visible(path.basename(patch.source))}`;
  const old = patch.conflict?.value ?? patch.old;
  const image = patch.format === "bytes" && old !== null && /\.(png|jpe?g|gif|webp|avif|bmp)$/i.exec(patch.name ?? "");
  if (image) return { title, ending: image[0], old, new: patch.new };
  return { title, ending: ENDING, old: asSnapshotFile(patch, old), new: asSnapshotFile(patch, patch.new) };
}
