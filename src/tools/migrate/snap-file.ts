// The snapshot files of Jest, Vitest and node:test. They are scripts, which are parsed here and never run.
import type { Statement } from "@babel/types";
import { isForeseen, Refusal, reasonOf } from "../../base/refusal";
import { encodeText } from "../../base/text-encoding";
import { fs, path } from "../../host/builtins";
import { displayPath } from "../../host/project";
import { endOf, startOf, stringValue } from "../../inline/parse";
import { SourceFile } from "../../inline/source-file";

export interface SnapEntry {
  /** The titles and the hint, without the number that follows them. */
  key: string;
  text: string;
  statement: Statement;
}

export interface SnapFile {
  source: SourceFile;
  entries: SnapEntry[];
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

export function readSnapFile(file: string): SnapFile {
  try {
    return parseSnapFile(file);
  } catch (error) {
    throw isForeseen(error) ? new Refusal(`cannot read ${displayPath(file)}: ${reasonOf(error)}`) : error;
  }
}

function parseSnapFile(file: string): SnapFile {
  const source = SourceFile.read(file);
  const entries = source.ast.program.body.map((statement): SnapEntry => {
    const { left, right } =
      statement.type === "ExpressionStatement" && statement.expression.type === "AssignmentExpression"
        ? statement.expression
        : {};
    const isExport =
      left?.type === "MemberExpression" && left.object.type === "Identifier" && left.object.name === "exports";
    const key = isExport ? /^(.*) \d+$/s.exec(stringValue(left.property) ?? "")?.[1] : undefined;
    const text = stringValue(right);
    if (key !== undefined && text !== undefined) return { key: plainKey(key), text, statement };
    throw new Refusal(`line ${source.lineAt(startOf(statement))} is not a snapshot`);
  });
  return { source, entries };
}

/** The file without some entries; nothing if none is left. */
export function withoutEntries({ source, entries }: SnapFile, removed: ReadonlySet<SnapEntry>): Uint8Array | undefined {
  const kept = entries.flatMap((entry, index) => (removed.has(entry) ? [] : [{ entry, before: entries[index - 1] }]));
  const [first, last] = [entries[0], entries.at(-1)];
  if (kept.length === 0 || !first || !last) return undefined;
  const { text } = source;
  // Each entry keeps the blank lines above it, but the first has the file's head.
  const body = kept.map(({ entry, before }, index) =>
    text.slice(index > 0 && before ? endOf(before.statement) : startOf(entry.statement), endOf(entry.statement)),
  );
  const rest = text.slice(0, startOf(first.statement)) + body.join("") + text.slice(endOf(last.statement));
  return encodeText({ ...source.content, text: rest });
}
