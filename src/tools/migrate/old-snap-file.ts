// The snapshot files of Jest, Vitest and node:test.

import { isForeseen, Refusal, reasonOf } from "../../base/refusal";
import { entriesIn } from "../../formats/snap-file";
import { fs, path } from "../../host/builtins";
import { displayPath } from "../../host/project";
import { SourceFile } from "../../inline/source-file";

export interface OldSnapEntry {
  /** The titles and the hint, without the number that follows them. */
  key: string;
  /** The whole key, as the file has it. */
  storedKey: string;
  text: string;
}

export interface OldSnapFile {
  source: SourceFile;
  entries: OldSnapEntry[];
}

/** Jest 30 escapes the line breaks of a title, and the other runners write them as they are. */
export const plainKey = (key: string): string => key.replace(/\r\n?|\\r\\n|\\[rn]/g, "\n");

export function snapFileOf(testFile: string): string | undefined {
  const candidates = [
    path.join(path.dirname(testFile), "__snapshots__", `${path.basename(testFile)}.snap`),
    `${testFile}.snapshot`,
  ];
  return candidates.find((file) => fs.existsSync(file));
}

/** Whether a text starts as the snapshot files of Jest, Vitest and Bun do. */
export const isSnapText = (text: string): boolean => /^\/\/ (Jest|Vitest|Bun) Snapshot v/.test(text);

/** Within an entry's text every backtick is escaped, so this needs no parser. */
export const countEntries = (text: string): number => text.match(/^exports\[`/gm)?.length ?? 0;

export function readSnapFile(file: string): OldSnapFile {
  try {
    return parseOldSnapFile(file);
  } catch (error) {
    throw isForeseen(error) ? new Refusal(`cannot read ${displayPath(file)}: ${reasonOf(error)}`) : error;
  }
}

function parseOldSnapFile(file: string): OldSnapFile {
  const source = SourceFile.read(file);
  const entries = [...new Map(entriesIn(source.text).map(({ key, stored }) => [key, stored]))].map(
    ([storedKey, text]): OldSnapEntry => ({ storedKey, key: plainKey(storedKey.replace(/ \d+$/, "")), text }),
  );
  return { source, entries };
}
