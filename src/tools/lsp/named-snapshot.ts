// Finds the file that stores the snapshot of a call in a buffer.

import type { Position, Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { isForeseen, reasonOf, unlessRefused } from "../../base/refusal";
import { decodeUnicode, withLineFeeds } from "../../base/text-encoding";
import { plural, visible } from "../../failure/visible";
import { ENDING, filePrefix, SNAPSHOTS, snapshotFolder, snapshotPath } from "../../formats/file-name";
import { parseSnapshotFile } from "../../formats/snapshot-file";
import { Buffer, fs, path } from "../../host/builtins";
import { readBytes, statOf } from "../../host/files";
import { portablePath } from "../../host/paths";
import { packageRoot } from "../../host/project";
import { walkProject } from "../../host/walk";
import { endOf, startOf } from "../../inline/parse";
import { snapshotFunctionOf, writtenName } from "../../inline/snapshot-functions";
import { shownText } from "../../snapshot/run/failures";
import { packageSettings } from "../../snapshot/settings/package-settings";
import { parsedBuffer } from "./places";
import { type HoverBlock, shortened } from "./wording";

export interface NamedSnapshot {
  /** The file that stores it. */
  file: string;
  /** The package root. */
  root: string;
  /** A snapshot file with a header, as opposed to a plain file. */
  managed: boolean;
  /** Where the snapshot's name stands in the call. */
  range: Range;
}

function snapshotFile(root: string, source: string, name: string): string | undefined {
  const fileIn = (folder: string | undefined): string[] => {
    const file = folder && snapshotPath(path.join(folder, filePrefix(source)), name);
    return file && fs.existsSync(file) ? [file] : [];
  };
  const [usual] = fileIn(unlessRefused(() => snapshotFolder(root, source, packageSettings(root)?.snapshotDir)));
  if (usual !== undefined) return usual;
  // `configure` can set a snapshotDir that only a run would show. Any such folder mirrors the test's own.
  const mirrored = path.join(path.sep, path.relative(root, path.dirname(source)), path.sep);
  const files = [...walkProject(root)].flatMap(({ file }) => (file.endsWith(ENDING) ? file : [])).sort();
  const folders = new Set(files.map((file) => path.join(path.dirname(file), path.sep)));
  const isBesideTests = (folder: string): boolean => path.basename(folder) === SNAPSHOTS;
  const [only, ...more] = [...folders]
    .filter((each) => each.endsWith(mirrored) && !isBesideTests(each))
    .flatMap(fileIn);
  return more.length === 0 ? only : undefined;
}

/** The stored snapshot whose name, or whose function's name, is at a position. */
export function namedSnapshotAt(document: TextDocument, source: string, position: Position): NamedSnapshot | undefined {
  const offset = document.offsetAt(position);
  for (const call of parsedBuffer(document)?.calls ?? []) {
    const [name, called] = [writtenName(call), snapshotFunctionOf(call)];
    const argument = call.node.arguments[called?.name ?? -1];
    if (name === undefined || argument === undefined) continue;
    const spans = [
      [startOf(argument), endOf(argument)],
      [call.nameStart, endOf(call.node.callee)],
    ] as const;
    const span = spans.find(([start, end]) => start <= offset && offset <= end);
    if (span === undefined) continue;
    const [root, managed] = [packageRoot(path.dirname(source)), called?.kind === "named"];
    const file = managed ? snapshotFile(root, source, name) : path.resolve(path.dirname(source), name);
    if (file === undefined || !unlessRefused(() => statOf(file))?.isFile()) return undefined;
    return { file, root, managed, range: { start: document.positionAt(span[0]), end: document.positionAt(span[1]) } };
  }
  return undefined;
}

const MOST_LINES = 200;
const LANGUAGES = new Set(["yaml", "json", "html", "xml", "css"]);

function storedText({ file, managed }: NamedSnapshot): { text: string; format: string } {
  const bytes = readBytes(file) ?? Buffer.alloc(0);
  if (managed) return parseSnapshotFile(withLineFeeds(decodeUnicode(bytes).text));
  const text = unlessRefused(() => decodeUnicode(bytes).text);
  if (text === undefined) return { text: shownText(bytes.toString("base64"), "bytes"), format: "text" };
  return { text: withLineFeeds(text).replace(/\n$/, ""), format: path.extname(file).slice(1) };
}

/** The file's path, and what it stores. */
export function storedBlocks(snapshot: NamedSnapshot): HoverBlock[] {
  const title = visible(portablePath(snapshot.root, snapshot.file));
  try {
    const { text, format } = storedText(snapshot);
    const all = text.split("\n");
    const lines = all.slice(0, MOST_LINES).map((line) => shortened(line, 240));
    if (all.length > MOST_LINES) lines.push(`⋮ ${plural(all.length - MOST_LINES, "more line")}`);
    return [
      { language: "text", lines: [title] },
      { language: LANGUAGES.has(format) ? format : "text", lines },
    ];
  } catch (error) {
    if (!isForeseen(error)) throw error;
    return [{ language: "text", lines: [`cannot read ${title}: ${visible(reasonOf(error))}`] }];
  }
}
