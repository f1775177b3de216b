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

function commonIndentation(lines: readonly string[]): string | undefined {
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

/** Finds a line that lacks the first line's indentation. A file has few indentations, each for many literals. */
const outdents = new Map<string, RegExp>();

/** The text of a block as `tb` writes most: no margin, and no line left of the first. */
function usualText(block: string): string | undefined {
  const start = /^\n[ \t]*(?=[^ \t\n⋮])/.exec(block)?.[0];
  if (start === undefined) return undefined;
  if (!outdents.has(start)) outdents.set(start, new RegExp(`(?!${start})\n[^\n]`));
  return outdents.get(start)?.test(block) ? undefined : block.slice(start.length).replaceAll(start, "\n");
}

/** The text that a literal stands for. */
export function literalToText(literal: string): string {
  const first = literal.indexOf("\n");
  const last = literal.lastIndexOf("\n");
  if (first === last || (first > 0 && !isBlank(literal.slice(0, first))) || !isBlank(literal.slice(last + 1)))
    return literal;
  return usualText(literal.slice(first, last)) ?? blockToText(literal.slice(first + 1, last).split("\n"));
}

/** The text that the lines of a block stand for. */
export function blockToText(block: readonly string[]): string {
  const indentation = commonIndentation(block);
  const lines = block.map((line) =>
    indentation !== undefined && line.startsWith(indentation) ? line.slice(indentation.length) : "",
  );
  return (lines.every((line) => line.startsWith(MARGIN)) ? lines.map((line) => line.slice(1)) : lines).join("\n");
}

/** The lines of the block for a text, before indentation; nothing for a text that is written on one line. */
export function textToBlock(text: string): string[] | undefined {
  if (!text.includes("\n")) return undefined;
  const lines = text.split("\n");
  const keepsItsShape = lines.every((line) => line === "") || lines.some((line) => /^[^ \t]/.test(line));
  const looksMarked = lines.every((line) => line.startsWith(MARGIN));
  return keepsItsShape && !looksMarked ? lines : lines.map((line) => MARGIN + line);
}
