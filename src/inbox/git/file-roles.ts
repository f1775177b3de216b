// Which files hold snapshots: those in the usual places, those that a call names, and those that the user adds.

import { ENDING, SNAPSHOTS } from "../../formats/file-name";
import { RUNNERS } from "../../runners/registry";
import { mayHoldLiterals } from "./literals";

/** A `source` holds snapshots only if it has literals, and a `report` only if it starts like one. */
export type FileRole = "snapshots" | "source" | "report";

export const RUNNER_FILES = RUNNERS.flatMap(({ files = [] }) => files);

export const isInUsualPlace = (file: string): boolean =>
  file.endsWith(ENDING) ||
  `/${file}`.includes(`/${SNAPSHOTS}/`) ||
  RUNNER_FILES.some(({ kind, path }) => kind !== "report" && path.test(file));

/** The role of a file that is in no usual place, and that nobody has named. */
export function otherRole(file: string): FileRole | undefined {
  if (RUNNER_FILES.some(({ kind, path }) => kind === "report" && path.test(file))) return "report";
  return mayHoldLiterals(file) ? "source" : undefined;
}
