import { Refusal } from "../base/refusal";
import { SourceFile } from "./source-file";

/** Puts `text` in the place of the original's characters from `start` to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Applies edits together, each in the coordinates of the original, and parses the result. */
export function applyEdits(source: SourceFile, edits: readonly Edit[]): SourceFile {
  const parts: string[] = [];
  let at = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < at) throw new Refusal("two edits to it overlap");
    parts.push(source.text.slice(at, start), text);
    at = end;
  }
  parts.push(source.text.slice(at));
  return new SourceFile(source.file, { ...source.content, text: parts.join("") }, { withTokens: false });
}
