import { fs, path } from "../../host/builtins";
import { searchPath } from "../../host/system";

function canRun(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile() && (process.platform !== "win32" || /\.(exe|cmd|bat|com)$/i.test(file));
  } catch {
    return false;
  }
}

/** Whether a word names a program: by its path, or on the PATH that a test command gets. */
export function isProgram(word: string): boolean {
  const endings = process.platform === "win32" ? ["", ".exe", ".cmd", ".bat"] : [""];
  const [folders = ""] = Object.values(searchPath(process.cwd()));
  const places = /[\\/]/.test(word) ? [word] : folders.split(path.delimiter).map((folder) => path.join(folder, word));
  return places.some((place) => endings.some((ending) => canRun(place + ending)));
}
