import { commonPrefixLength, commonSuffixLength, type Span } from "./word-diff";

/** The part of a line that is shown, and how many characters that differ lie beyond it. */
export interface Clipped {
  text: string;
  hidden: number;
}

/** Moves a cut so that it does not split a surrogate pair. */
const cutAt = (text: string, offset: number): number =>
  offset > 0 && /[\udc00-\udfff]/.test(text[offset] ?? "") ? offset - 1 : offset;

/**
 * Cuts a long line down to the part that differs from `other`, or to its start if `other` is undefined. Both lines of a
 * pair are cut at the same places in their common text, so that the cuts do not look like changes.
 */
export function clip(line: string, other: string | undefined, limits: { width: number; longest?: number }): Clipped {
  const { width, longest = width } = limits;
  const length = Math.max(line.length, other?.length ?? 0);
  if (length <= width) return { text: line, hidden: 0 };
  const prefix = other === undefined ? 0 : commonPrefixLength(line, other);
  const suffix = other === undefined ? 0 : commonSuffixLength(line, other, prefix);
  const margin = Math.floor(width / 3);
  const from = Math.max(0, Math.min(prefix - margin, length - width));
  const to = Math.max(from + width, Math.min(length - suffix + margin, from + longest));
  const [start, end] = [cutAt(line, from), cutAt(line, to >= length - suffix ? to - (length - line.length) : to)];
  const text = `${start > 0 ? "…" : ""}${line.slice(start, end)}${end < line.length ? "…" : ""}`;
  return { text, hidden: Math.max(0, line.length - suffix - end) };
}

/** Leaves out the middle of each long stretch that two marked lines share. */
export function shortenCommonText(sides: Span[][], width: number): Span[][] {
  // Lines without marks have too little in common, so all of them counts as changed.
  if (!sides.flat().some(({ changed }) => changed)) return sides;
  const margin = Math.floor(width / 3);
  const short = (text: string): string =>
    `${text.slice(0, cutAt(text, margin))} … ${text.slice(cutAt(text, text.length - margin))}`;
  return sides.map((spans) =>
    spans.map((span) => (span.changed || span.text.length <= width + 2 ? span : { ...span, text: short(span.text) })),
  );
}
