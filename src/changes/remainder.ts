import type { Block, Level } from "../failure/blocks";

/** Removes blocks from a text, and fixes its commas, dashes and brackets as if they had never been there. */
export class Remainder {
  /** A removed line is undefined. */
  private readonly kept: Array<string | undefined>;
  private readonly repairs: Array<() => void> = [];

  constructor(lines: readonly string[]) {
    this.kept = [...lines];
  }

  /** With `collapses`, a parent that loses all its blocks is written as `{}`. */
  remove({ lines, parent, blocks, hasCommas }: Level, gone: ReadonlySet<Block>, collapses = false): void {
    if (gone.size === 0) return;
    const { kept } = this;
    const [first, last] = [blocks[0] as Block, blocks.at(-1) as Block];
    const staying = blocks.filter((block) => !gone.has(block));
    const [firstStaying, lastStaying] = [staying[0], staying.at(-1)];
    this.repairs.push(() => {
      const lead = (kept[first.start] ?? "").slice(0, first.column);
      for (const { start, end } of gone) kept.fill(undefined, start, end);
      if (firstStaying && gone.has(first))
        this.change(firstStaying, "first", (line) => lead + line.slice(first.column));
      if (lastStaying && hasCommas && !lines[last.end - 1]?.endsWith(",") && gone.has(last)) {
        this.change(lastStaying, "last", (line) => line.replace(/,$/, ""));
      }
      if (staying.length > 0 || !collapses) return;
      if (parent === undefined || parent.start === first.start) kept[first.start] = `${lead}{}`;
      else {
        kept[parent.start] += hasCommas ? (lines[parent.end - 1] as string).trimStart() : " {}";
        if (hasCommas) kept[parent.end - 1] = undefined;
      }
    });
  }

  private change({ start, end }: Block, which: "first" | "last", edit: (line: string) => string): void {
    const lines = this.kept.slice(start, end);
    const isKept = (line: string | undefined): boolean => line !== undefined;
    const index = start + (which === "first" ? lines.findIndex(isKept) : lines.findLastIndex(isKept));
    if (index >= start) this.kept[index] = edit(this.kept[index] as string);
  }

  lines(): string[] {
    // Inner blocks are found last, and must be taken out first.
    for (const repair of this.repairs.toReversed()) repair();
    return this.kept.filter((line) => line !== undefined);
  }
}
