import { Refusal, refusalReason } from "../../base/refusal";
import { Buffer, fs, path, util } from "../../host/builtins";
import { statOf } from "../../host/files";
import { picomatch } from "../../host/libraries";
import { portablePath } from "../../host/paths";
import { displayPath } from "../../host/project";
import { type WalkEntry, walkFolder } from "../../host/walk";
import { type Field, previewArgument, readOptions } from "../../value/arguments";
import { DeclarationSite } from "../place";
import { inMegabytes, roomFor } from "./memory";

/**
 * What `filesIn` shows for an entry: a file's text, the size and hash of a binary file, a link's target, or its kind.
 */
type EntryContent =
  string | { size: number; sha256: string } | { link: string } | { kind: "empty folder" | "special file" };

function folderPath(folder: unknown, place: DeclarationSite): string {
  const { href, path: given = folder } = Object(folder) as { href?: unknown; path?: unknown };
  if (typeof href === "string" && href.startsWith("file:"))
    return process.getBuiltinModule("node:url").fileURLToPath(href);
  if (typeof given === "string" && given !== "" && !given.includes("\0")) return path.resolve(place.folder, given);
  throw new Refusal(`filesIn takes the path of a folder, its file URL or a tempDir(), not ${previewArgument(folder)}`);
}

interface FilesInOptions {
  /** Globs of the paths to leave out, relative to the folder. A folder that matches is left out with its content. */
  ignore?: string | readonly string[];
}

const isGlob = (value: unknown): boolean => typeof value === "string" && value !== "" && !value.startsWith("!");

const OPTIONS: Record<keyof FilesInOptions, Field> = {
  ignore: [(value) => [value].flat().every(isGlob), 'a list of globs that do not start with "!", as in ["logs/**"]'],
};

/**
 * Reads a file in chunks, so that a large binary file needs no memory. Returns undefined for text longer than `room`.
 */
function readEntry(file: string, room: number): EntryContent | undefined {
  const digest = process.getBuiltinModule("node:crypto").createHash("sha256");
  const decoder = new util.TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const buffer = Buffer.allocUnsafe(65_536);
  const descriptor = fs.openSync(file, "r");
  let text: string | undefined = "";
  try {
    for (let size = 0; (text?.length ?? 0) <= room; ) {
      const chunk = buffer.subarray(0, fs.readSync(descriptor, buffer, 0, buffer.length, null));
      try {
        text =
          text === undefined || chunk.includes(0)
            ? undefined
            : text + decoder.decode(chunk, { stream: chunk.length > 0 });
      } catch {
        text = undefined;
      }
      if (chunk.length === 0) return text ?? { size, sha256: digest.digest("hex") };
      digest.update(chunk);
      size += chunk.length;
    }
    return undefined;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Returns a test for whether the globs match an entry. */
function ignoredBy(globs: string[], root: string): (entry: WalkEntry) => boolean {
  const isMatch = picomatch()(
    globs.map((glob) => glob.replace(/(?<=.)\/$/, "")),
    { dot: true },
  );
  return ({ file }) => isMatch(portablePath(root, file));
}

function readFolder(root: string, { ignore = [] }: FilesInOptions): Record<string, EntryContent> {
  if (!statOf(root)?.isDirectory()) {
    throw new Refusal(
      `there is no folder at ${displayPath(root)}. A relative path starts at the file that calls filesIn`,
    );
  }
  const contents: Array<[string, EntryContent]> = [];
  const most = roomFor(4);
  let [current, room] = [root, most];
  const reason = refusalReason(() => {
    for (const { file, kind } of walkFolder(root, {
      skip: ignore.length > 0 ? ignoredBy([ignore].flat(), root) : undefined,
    })) {
      current = file;
      const name = portablePath(root, file);
      if (kind === "link") contents.push([name, { link: fs.readlinkSync(file).replaceAll(path.sep, "/") }]);
      // Reading a pipe would wait for its writer for ever.
      else if (kind === "special") contents.push([name, { kind: "special file" }]);
      else if (kind === "file") {
        const content = readEntry(file, room);
        if (content === undefined) {
          throw new Refusal(
            `with it the folder has over ${inMegabytes(most)} of text, which would not fit in memory. Leave files out with { ignore: ["logs/**"] }`,
          );
        }
        if (typeof content === "string") room -= content.length;
        contents.push([name, content]);
      } else if (fs.readdirSync(file).length === 0) contents.push([name, { kind: "empty folder" }]);
    }
  });
  if (reason !== undefined) throw new Refusal(`filesIn cannot read ${displayPath(current)}: ${reason}`);
  return Object.fromEntries(contents.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/**
 * The files of a folder at any depth, as an object of relative paths and their contents: text, or the size and hash of
 * other bytes. A relative folder starts at the calling file. Links are shown and not followed.
 *
 * @example
 * generate(schema, dir.path);
 * assertSnapshot(filesIn(dir, { ignore: ["logs/**"] }), "client");
 */
export function filesIn(
  folder: string | { readonly href: string } | { readonly path: string },
  options?: FilesInOptions | number,
): Record<string, EntryContent> {
  const place = new DeclarationSite(filesIn);
  // `folders.map(filesIn)` passes an index as the options.
  return place.guard(() =>
    readFolder(folderPath(folder, place), typeof options === "number" ? {} : readOptions(options, OPTIONS)),
  );
}
