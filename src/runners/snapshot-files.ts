// How to recognise and read a runner's snapshot files without running it, for `tb diff`.

import type { Dialect } from "../formats/dialect";

interface FileLocation {
  /** Tested on a path with forward slashes. */
  path: RegExp;
}

/** Each file is one snapshot. */
export interface PlainFiles extends FileLocation {
  kind: "plain";
}

/** Scripts that assign one string to each key. */
export interface ScriptFiles extends FileLocation {
  kind: "script";
  /** How such a file starts. Many runners share the ending `.snap`. */
  start: RegExp;
  dialect: Dialect;
  /** Every text has a line feed at each end, and not only a text of several lines. */
  isAlwaysPadded?: boolean;
}

/** Readable reports of binary snapshot files. Their entries can be shown, but not written back. */
export interface ReportFiles extends FileLocation {
  kind: "report";
  start: RegExp;
  read(text: string): Array<{ name: string; text: string; line: number }>;
  /** The binary file that a report describes. */
  binaryOf(report: string): string;
}

export type SnapshotFiles = PlainFiles | ScriptFiles | ReportFiles;
