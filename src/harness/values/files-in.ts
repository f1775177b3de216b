import { isUtf8 } from "../../base/buffer";
import { hash } from "../../base/hash";
import { Refusal, reasonAgainst } from "../../base/refusal";
import { fs, path } from "../../host/builtins";
import { statOf } from "../../host/files";
import { displayPath } from "../../host/project";
import { shown } from "../../value/arguments";
import { entriesOf } from "../fixtures/folders";
import { Place } from "../place";

/** The text of a file, the size and hash of other bytes, or what stands there in the place of a file. */
type Content = string | { size: number; sha256: string } | { link: string } | { kind: "empty folder" | "special file" };

function pathOf(folder: unknown, place: Place): string {
  const { href, path: given = folder } = Object(folder) as { href?: unknown; path?: unknown };
  if (typeof href === "string" && href.startsWith("file:"))
    return process.getBuiltinModule("node:url").fileURLToPath(href);
  if (typeof given === "string" && given !== "" && !given.includes("\0")) return path.resolve(place.folder, given);
  throw new Refusal(`filesIn takes the path of a folder, its file URL or a tempDir(), not ${shown(folder)}`);
}

function contentOf(file: string): Content {
  // To read a pipe would wait for its writer for ever.
  if (!fs.statSync(file).isFile()) return { kind: "special file" };
  const bytes = fs.readFileSync(file);
  return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : { size: bytes.length, sha256: hash(bytes, 64) };
}

function read(root: string): Record<string, Content> {
  if (!statOf(root)?.isDirectory()) {
    throw new Refusal(
      `there is no folder at ${displayPath(root)}. A relative path starts at the file that calls filesIn`,
    );
  }
  const contents: Array<[string, Content]> = [];
  let file = root;
  const reason = reasonAgainst(() => {
    for (const { name, kind } of entriesOf(root)) {
      file = path.join(root, name);
      if (kind === "file") contents.push([name, contentOf(file)]);
      else if (kind === "link") contents.push([name, { link: fs.readlinkSync(file).replaceAll(path.sep, "/") }]);
      else if (fs.readdirSync(file).length === 0) contents.push([name, { kind: "empty folder" }]);
    }
  });
  if (reason !== undefined) throw new Refusal(`filesIn cannot read ${displayPath(file)}: ${reason}`);
  return Object.fromEntries(contents.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/**
 * The files of a folder at any depth, as an object of relative paths and their contents: text, or the size and hash of
 * other bytes. A relative folder starts at the calling file. Links are shown and not followed.
 *
 * @example
 * generate(schema, dir.path);
 * assertSnapshot(filesIn(dir), "client");
 */
export function filesIn(
  folder: string | { readonly href: string } | { readonly path: string },
): Record<string, Content> {
  const place = new Place(filesIn);
  return place.guard(() => read(pathOf(folder, place)));
}
