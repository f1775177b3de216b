import { Refusal } from "../base/refusal";
import { SourceFile } from "./source-file";

/** Puts `text` in the place of the original's characters from `start` to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Applies edits together, each in the coordinates of the original text. */
export function spliced(original: string, edits: readonly Edit[]): string {
  const parts: string[] = [];
  let at = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < at) throw new Refusal("two edits to it overlap");
    parts.push(original.slice(at, start), text);
    at = end;
  }
  return parts.join("") + original.slice(at);
}

/** `spliced` for a source file. Throws a `Refusal` if the result does not parse. */
export function applyEdits(source: SourceFile, edits: readonly Edit[]): SourceFile {
  return new SourceFile(source.file, { ...source.content, text: spliced(source.text, edits) }, { withTokens: false });
}
