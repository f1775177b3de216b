// What an editor needs for views of its own: the list of patches, and the two sides of a diff.
import type { Change } from "../../changes/change";
import { changeTitle } from "../../changes/view";
import { visible, visibleLines } from "../../failure/visible";
import { ENDING } from "../../formats/file-name";
import { Buffer, path } from "../../host/builtins";
import { shownText } from "../../snapshot/run/failures";
import { uriOf } from "./buffers";
import { tokenOf } from "./patch-index";
import type { ListedGroup, Sides } from "./protocol";
import { labelOf, remarksOn, titleOfGroup } from "./wording";
import type { Workspace } from "./workspace";

export function listGroups(workspace: Workspace): ListedGroup[] {
  const places = [...workspace.index.bySource.keys()].flatMap((key) => workspace.placesOf(key));
  const lines = new Map(places.map(({ change, name }) => [change, name.start.line]));
  return workspace.index.groups().map((group) => ({
    token: tokenOf(group),
    title: titleOfGroup(group),
    patches: group.changes.map((change) => {
      const line = lines.get(change) ?? 0;
      const title = changeTitle({ ...change, source: { ...change.source, line: line + 1 } });
      return {
        token: tokenOf(change),
        title,
        uri: uriOf(change.source.file),
        line,
        canAccept: change.status !== "conflict",
      };
    }),
  }));
}

/**
 * Lays out one side as a snapshot file, with the remarks in its header. Invisible characters become symbols, since a
 * diff view would hide them.
 */
function asSnapshotFile(change: Change, text: string | null): string {
  const header = [`format: ${change.format}`, ...remarksOn(change).map((remark) => `note: ${remark}`)];
  const body = text === null ? [] : visibleLines(shownText(text, change.format));
  return Buffer.from(["---", ...header, "---", ...body].join("\n")).toString("base64");
}

export function sidesOf(change: Change): Sides {
  const title = `${labelOf(change)} in ${visible(path.basename(change.source.file))}`;
  const { old } = change;
  const image =
    change.format === "bytes" && old !== null && /\.(png|jpe?g|gif|webp|avif|bmp)$/i.exec(change.name ?? "");
  if (image && change.new !== null) return { title, ending: image[0], old, new: change.new };
  return { title, ending: ENDING, old: asSnapshotFile(change, old), new: asSnapshotFile(change, change.new) };
}
