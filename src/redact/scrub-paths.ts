import { realPath } from "../host/files";

/** The start of the name of each folder that `tempDir()` makes. Six random characters follow. */
export const TEMP_DIR_PREFIX = "test-better-";

const NAME = "[\\p{L}\\p{N}_-]";

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

function folderPattern(folder: string): string {
  const names = folder.replace(/[\\/]+$/, "").split(/[\\/]/);
  // In a file URL the names are encoded and a slash precedes the drive; in JSON text a backslash is doubled.
  const forms = names.map((name) => `(?:${[...new Set([name, encodeURI(name)])].map(escapeRegExp).join("|")})`);
  return (/^[a-z]:/i.test(folder) ? "\\/?" : "") + forms.join("(?:\\/|\\\\{1,2})");
}

/** A function that puts each label in the place of its folder, and gives the rest of that path forward slashes. */
export function folderScrubber(
  folders: ReadonlyArray<readonly [label: string, folder: string]>,
): (text: string) => string {
  const known = folders.filter(([, folder]) => /[^\\/]/.test(folder)).sort(([, a], [, b]) => b.length - a.length);
  if (known.length === 0) return (text) => text;
  const alternatives = known.map(([label, folder]) => {
    const random = label === "[tmp]" ? `(?:(?:\\/|\\\\{1,2})${TEMP_DIR_PREFIX}\\w{6}(?!${NAME}))?` : "";
    return `(${folderPattern(folder)}${random})`;
  });
  const pattern = new RegExp(
    `(?<!${NAME}|[.\\]])(?:${alternatives.join("|")})(?!${NAME}|\\.\\w)((?:[\\\\/][^\\s"'<>|:]*)?)`,
    "gu",
  );
  return (text) =>
    text.replace(pattern, (_match: string, ...groups: Array<string | undefined>) => {
      const [label, folder] = known[groups.findIndex((group) => group !== undefined)] as readonly [string, string];
      const rest = groups[known.length] as string;
      return label + (folder.includes("\\") ? rest.replace(/\\+/g, "/") : rest);
    });
}

/** The folders whose place differs from machine to machine, under both names where one is a symbolic link. */
export function machineFolders(root: string, own: Readonly<Record<string, string>>): Array<[string, string]> {
  const os = process.getBuiltinModule("node:os");
  const folders = { ...own, "[root]": root, "[tmp]": os.tmpdir(), "[home]": os.homedir(), ...own };
  return Object.entries(folders).flatMap(([label, folder]) =>
    [...new Set([folder, realPath(folder)])].map((each): [string, string] => [label, each]),
  );
}
