import { hunksIn } from "../base/merge-conflict";
import { Refusal } from "../base/refusal";
import { checkDecoded, decodeText, lineEndingOf, type TextFile } from "../base/text-encoding";
import { readBytes } from "../host/files";
import { type Call, findCalls } from "./calls";
import { type Ast, parseSource } from "./parse";

/** The functions that take a literal, with the number of arguments that come before the options or the literal. */
export const INLINE_FUNCTIONS: ReadonlyMap<string, number> = new Map([
  ["assertInlineSnapshot", 1],
  ["matchesInlineSnapshot", 0],
  ["inlineSnapshot", 0],
]);

/** The names whose local aliases are followed. */
const KNOWN = new Set([
  ...INLINE_FUNCTIONS.keys(),
  "assertSnapshot",
  "assertFileSnapshot",
  "namedSnapshot",
  "fileSnapshot",
  "check",
  "verify",
  "orFail",
]);

/** The index of the last number in a sorted array that is at most `value`, or -1. */
export function lastAtMost(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** A parsed source file. Offsets count UTF-16 units of `text`, which has no byte-order mark. */
export class SourceFile {
  readonly text: string;
  readonly ast: Ast;
  readonly calls: readonly Call[];
  readonly lineEnding: string;
  /** The file is in some code page, so only ASCII can safely be written to it. */
  readonly isAsciiOnly: boolean;
  private readonly lineStarts: number[];

  constructor(
    readonly file: string,
    readonly content: TextFile,
    { withTokens = true } = {},
  ) {
    this.text = content.text;
    this.lineEnding = lineEndingOf(this.text);
    this.isAsciiOnly = content.encoding === "legacy";
    checkDecoded(content);
    try {
      this.ast = parseSource(this.text, file, withTokens);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const [hunk] = hunksIn(this.text);
      if (hunk !== undefined) {
        const line = this.text.slice(0, hunk.start).split("\n").length;
        throw new Refusal(`it has a merge conflict at line ${line}: keep either side there, and run the tests again`);
      }
      if (!this.isAsciiOnly) throw error;
      throw new Refusal(`its encoding is not UTF-8, and ${error.message}; save it as UTF-8`);
    }
    this.calls = findCalls(this.ast, KNOWN);
    this.lineStarts = [
      0,
      ...[...this.text.matchAll(/\r\n|[\r\n\u2028\u2029]/g)].map((end) => end.index + end[0].length),
    ];
  }

  static read(file: string): SourceFile {
    const bytes = readBytes(file);
    if (bytes === undefined) throw new Refusal("it no longer exists");
    return new SourceFile(file, decodeText(bytes));
  }

  /** Lines count from 1. */
  lineAt(offset: number): number {
    return lastAtMost(this.lineStarts, offset) + 1;
  }

  /** The offset at which a line starts; the end of the text for a line past the last. */
  lineStart(line: number): number {
    return this.lineStarts[line - 1] ?? this.text.length;
  }

  /** The blanks that start the line of an offset. */
  indentationAt(offset: number): string {
    const blanks = /[ \t]*/y;
    blanks.lastIndex = this.lineStart(this.lineAt(offset));
    return blanks.exec(this.text)?.[0] ?? "";
  }
}
