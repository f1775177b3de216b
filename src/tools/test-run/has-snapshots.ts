import { ENDING } from "../../formats/file-name";
import { quickRead } from "../../host/files";
import { projectFiles } from "../../host/project";
import { SNAPSHOT_FUNCTIONS } from "../../inline/snapshot-functions";

const CALL = new RegExp(`^(?!\\s*(//|/?\\*)).*\\b(${[...SNAPSHOT_FUNCTIONS.keys()].join("|")})\\(`, "m");

/** Whether a project has a snapshot file of this library, or a source file that calls for a snapshot. */
export function hasSnapshots(root: string): boolean {
  for (const file of projectFiles(root)) {
    const text = /\.[cm]?[jt]sx?$/.test(file) ? quickRead(file) : undefined;
    if (file.endsWith(ENDING) || (text?.includes("test-better") && CALL.test(text))) return true;
  }
  return false;
}
