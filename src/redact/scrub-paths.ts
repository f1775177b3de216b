import { escapeRegExp } from "../base/wildcards";
import { realPath } from "../host/files";

/** The start of the name of each folder that `tempDir()` makes. Six random characters follow. */
export const TEMP_DIR_PREFIX = "test-better-";

const NAME = "[\\p{L}\\p{N}_-]";

/** In JSON text a backslash is doubled. */
const SEPARATOR = "(?:\\/|\\\\{1,2})";

/** Matches the rest of a path after a folder. */
const REST = `(?:[\\\\/][^\\s"'<>|:]*)?`;
/**
 * The same on Windows, where every backslash must be found. A name can hold spaces and apostrophes if another follows.
 */
const WINDOWS_REST = `(?:[\\\\/]+[^\\\\/"<>|:\\t\\r\\n]*[^\\\\/"'<>|:\\s](?=[\\\\/]))*${REST}`;

const isOfWindows = (folder: string): boolean => /^[a-z]:|\\/i.test(folder);

/** Makes a pattern case-insensitive. The `i` flag would not do, since one RegExp holds the patterns of all folders. */
const inAnyCase = (pattern: string): string =>
  pattern.replace(/\p{L}/gu, (letter) => `(?:${letter}|${letter.toLowerCase()}|${letter.toUpperCase()})`);

function folderPattern(folder: string): string {
  const names = folder.replace(/[\\/]+$/, "").split(/[\\/]/);
  // In a file URL the names are encoded, and some tools encode the drive's colon too.
  const formsOf = (name: string): string[] => [...new Set([name, encodeURI(name), encodeURIComponent(name)])];
  const forms = names.map((name) => `(?:${formsOf(name).map(escapeRegExp).join("|")})`);
  if (!isOfWindows(folder)) return forms.join(SEPARATOR);
  // A file URL keeps its two slashes, as on Linux. A drive can follow a third, or the prefix for long paths.
  return folder.startsWith("\\\\")
    ? `(?:(?<=file:\\/\\/)|(?<!file:)${SEPARATOR}{2})${inAnyCase(forms.slice(2).join(SEPARATOR))}`
    : `(?:\\/|\\\\{2,4}\\?\\\\{1,2})?${inAnyCase(forms.join(SEPARATOR))}`;
}

/** Returns a function that replaces each folder with its label, and uses forward slashes in the rest of that path. */
export function folderScrubber(
  folders: ReadonlyArray<readonly [label: string, folder: string]>,
): (text: string) => string {
  const known = folders.filter(([, folder]) => /[^\\/]/.test(folder)).sort(([, a], [, b]) => b.length - a.length);
  if (known.length === 0) return (text) => text;
  const alternatives = known.map(([label, folder]) => {
    const random = label === "[tmp]" ? `(?:${SEPARATOR}${TEMP_DIR_PREFIX}\\w{6}(?!${NAME}))?` : "";
    return `${folderPattern(folder)}${random}(?!${NAME}|\\.\\w)(${isOfWindows(folder) ? WINDOWS_REST : REST})`;
  });
  const pattern = new RegExp(`(?<!${NAME}|[.\\]])(?:${alternatives.join("|")})`, "gu");
  return (text) =>
    text.replace(pattern, (match: string, ...rests: Array<string | undefined>) => {
      const index = rests.findIndex((rest) => rest !== undefined);
      const [label, folder] = known[index] as readonly [string, string];
      const rest = rests[index] as string;
      if (!isOfWindows(folder)) return label + rest;
      // Where the separators are doubled, a single backslash starts an escape such as \n.
      return label + rest.replace(/[^\\?]\\\\/.test(match) ? /\\\\/g : /\\/g, "/");
    });
}

/**
 * The labels and paths of the folders that differ between machines. A symbolic link is also listed by its real path.
 */
export function machineFolders(root: string, own: Readonly<Record<string, string>>): Array<[string, string]> {
  const os = process.getBuiltinModule("node:os");
  const folders = { ...own, "[root]": root, "[tmp]": os.tmpdir(), "[home]": os.homedir(), ...own };
  return Object.entries(folders).flatMap(([label, folder]) =>
    [...new Set([folder, realPath(folder)])].map((each): [string, string] => [label, each]),
  );
}
