// Text ↔ the string that a literal evaluates to. A string of several lines is written as an indented block:
//
//   `                 The first and the last line and the common indentation are not part of the text.
//     left: 1
//     right: 2
//   `
//
// Where that would lose the text's own indentation, each line starts with a margin mark.

const MARGIN = "⋮";

const isBlank = (line: string): boolean => !/[^ \t]/.test(line);

export function commonIndentation(lines: readonly string[]): string | undefined {
  let common: string | undefined;
  for (const line of lines) {
    if (common !== undefined && line.startsWith(common)) continue;
    const width = line.search(/[^ \t]/);
    if (width < 0) continue;
    common ??= line.slice(0, width);
    while (!line.startsWith(common)) common = common.slice(0, -1);
  }
  return common;
}

/** The first offset from `offset` on that is not a space or a tab. */
function pastBlanks(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && (text[end] === " " || text[end] === "\t")) end++;
  return end;
}

/**
 * Whether a literal stands for a text. A fast path checks the layout that `tb` writes, without unindenting the literal.
 */
export function standsFor(literal: string, text: string): boolean {
  if (literal[0] !== "\n") return (literal === text && !text.includes("\n")) || literalToText(literal) === text;
  if (text.length > literal.length) return false;
  const start = pastBlanks(literal, 1);
  const body = text.replaceAll("\n", literal.slice(0, start));
  const end = start + body.length;
  const isUsual =
    literal[start] !== "\n" &&
    literal[start] !== MARGIN &&
    literal[end] === "\n" &&
    pastBlanks(literal, end + 1) === literal.length &&
    literal.slice(start, end) === body;
  return isUsual || literalToText(literal) === text;
}

/** The text that a literal stands for. */
export function literalToText(literal: string): string {
  const first = literal.indexOf("\n");
  const last = literal.lastIndexOf("\n");
  if (first === last || !isBlank(literal.slice(0, first)) || !isBlank(literal.slice(last + 1))) return literal;
  return blockToText(literal.slice(first + 1, last).split("\n"));
}

/** The text that the lines of a block stand for. */
function blockToText(block: readonly string[]): string {
  const indentation = commonIndentation(block);
  const lines = block.map((line) =>
    indentation !== undefined && line.startsWith(indentation) ? line.slice(indentation.length) : "",
  );
  return (lines.every((line) => line.startsWith(MARGIN)) ? lines.map((line) => line.slice(1)) : lines).join("\n");
}

/** The lines of the block for a text, before indentation. Undefined for a text that is written on one line. */
export function textToBlock(text: string): string[] | undefined {
  if (!text.includes("\n")) return undefined;
  const lines = text.split("\n");
  const keepsItsShape = lines.every((line) => line === "") || lines.some((line) => /^[^ \t]/.test(line));
  const looksMarked = lines.every((line) => line.startsWith(MARGIN));
  return keepsItsShape && !looksMarked ? lines : lines.map((line) => MARGIN + line);
}
