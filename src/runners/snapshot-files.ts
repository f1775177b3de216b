// How a runner's snapshot files are known without running it, as `tb diff` must know them.

import type { Dialect } from "../formats/dialect";

interface Place {
  /** Tested on a path with forward slashes. */
  path: RegExp;
}

/** Each file is one snapshot. */
export interface PlainFiles extends Place {
  kind: "plain";
}

/** Scripts that assign one string to each key. */
export interface ScriptFiles extends Place {
  kind: "script";
  /** How such a file starts. Many runners share the ending `.snap`. */
  start: RegExp;
  dialect: Dialect;
  /** Every text has a line feed at each end, and not only a text of several lines. */
  isAlwaysPadded?: boolean;
}

/** Readable reports of binary snapshot files. They show each entry, but one cannot be written back. */
export interface ReportFiles extends Place {
  kind: "report";
  start: RegExp;
  read(text: string): Array<{ name: string; text: string; line: number }>;
  /** The binary file that a report describes. */
  binaryOf(report: string): string;
}

export type SnapshotFiles = PlainFiles | ScriptFiles | ReportFiles;
