// Hover and go-to-definition.
import type { Hover, Location, Position } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { ONE_OFF, viewOf } from "../../changes/group-view";
import { plural } from "../../failure/visible";
import { fs } from "../../host/builtins";
import { MOST_OFFERED } from "./actions";
import { fileOf, uriOf } from "./buffers";
import { namedSnapshotAt, storedBlocks } from "./named-snapshot";
import type { PatchIndex } from "./patch-index";
import { type CallRanges, rangeContains } from "./places";
import { diffText, groupText, type HoverBlock, labelOf, markdownOf, remarksOn, titleOfGroup } from "./wording";
import type { Workspace } from "./workspace";

/** In a loop, one call can have many patches. */
function patchBlocks(places: readonly CallRanges[], index: PatchIndex): HoverBlock[] {
  const blocks = places.slice(0, MOST_OFFERED).flatMap(({ change }) => [
    { language: "text", lines: [...(places.length > 1 ? [labelOf(change)] : []), ...remarksOn(change)] },
    { language: "diff", lines: diffText(change) },
  ]);
  const rest = places.length - MOST_OFFERED;
  if (rest > 0) blocks.push({ language: "text", lines: [`⋮ ${plural(rest, "more patch", "more patches")}`] });
  // One action accepts a whole group, so its other lines must be in sight too.
  for (const group of new Set(places.slice(0, MOST_OFFERED).map(({ change }) => index.groupOf(change)))) {
    if (group.changes.length === 1 && !group.isOneOff) continue;
    const { notes, names } = viewOf(group);
    const lines = groupText(group);
    const renames = group.changes.length > 1 ? names : [];
    blocks.push(
      { language: "text", lines: [titleOfGroup(group), ...notes.filter((note) => note !== ONE_OFF), ...renames] },
      { language: "diff", lines: lines.length > 2 ? lines : [] },
    );
  }
  return blocks.filter(({ lines }) => lines.length > 0);
}

function namedSnapshotInScript(document: TextDocument, position: Position): ReturnType<typeof namedSnapshotAt> {
  const file = fileOf(document.uri);
  return file !== undefined && /\.[cm]?[jt]sx?$/.test(file) ? namedSnapshotAt(document, file, position) : undefined;
}

/** The diff of a call that has a patch, or else the stored text of a named snapshot. */
export function hoverAt(workspace: Workspace, document: TextDocument, at: Position, asMarkdown: boolean): Hover | null {
  const places = workspace.placesIn(document).filter(({ call }) => rangeContains(call, at));
  const snapshot = places.length > 0 ? undefined : namedSnapshotInScript(document, at);
  const blocks = snapshot ? storedBlocks(snapshot) : patchBlocks(places, workspace.index);
  if (blocks.length === 0) return null;
  const contents = asMarkdown
    ? ({ kind: "markdown", value: markdownOf(blocks) } as const)
    : ({ kind: "plaintext", value: blocks.map(({ lines }) => lines.join("\n")).join("\n\n") } as const);
  return { contents, range: snapshot?.range };
}

/** The snapshot files for a position. A computed name is known only from the patches of its call. */
export function definitionsAt(workspace: Workspace, document: TextDocument, at: Position): Location[] {
  const named = namedSnapshotInScript(document, at)?.file;
  const patched = workspace
    .placesIn(document)
    .filter(({ name, change }) => rangeContains(name, at) && change.storage !== "literal")
    .map(({ change }) => change.file);
  const start = { line: 0, character: 0 };
  return [...new Set(named === undefined ? patched : [named])]
    .filter((file) => fs.existsSync(file))
    .map((file) => ({ uri: uriOf(file), range: { start, end: start } }));
}
