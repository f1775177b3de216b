// Writes that change a string in a call.

import { Refusal } from "../base/refusal";
import { decodeText, encodeText } from "../base/text-encoding";
import type { InlineCall } from "../inline/inline-calls";
import type { LiteralEdit } from "../inline/rewrite";
import { SourceFile } from "../inline/source-file";
import { rewriteAndUntangle } from "../inline/tangled-literals";
import type { Editor, Write } from "./write";

const SOURCE: Editor<SourceFile, LiteralEdit> = {
  isSource: true,
  open(file, bytes) {
    if (bytes === undefined) throw new Refusal("it no longer exists: reject the patch and run the tests again");
    return new SourceFile(file, decodeText(bytes), { withTokens: false });
  },
  save: (source, edits) => encodeText(rewriteAndUntangle(source, edits).content),
};

/**
 * `locate` finds the call in the file as it is now, or throws a `Refusal`. It returns no edit if the call already has
 * the text.
 */
export function sourceWrite(
  file: string,
  text: string,
  locate: (source: SourceFile) => { call: InlineCall; edit: LiteralEdit | undefined },
): Write {
  const write: Write<SourceFile, LiteralEdit> = {
    file,
    editor: SOURCE,
    claim(source) {
      const { call, edit } = locate(source);
      return { place: call.nameStart, value: text, edit };
    },
  };
  return write;
}
