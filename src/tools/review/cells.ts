// Lines of styled text, measured in the cells of a terminal. Users' text in them has been through `visible`.

import type { Palette } from "../../failure/color";
import { lazyLibrary } from "../../host/libraries";

export type Style = Exclude<keyof Palette, "enabled">;

export interface Piece {
  text: string;
  styles: readonly Style[];
  /**
   * The column where it starts, from 0. The cursor is moved there, since terminals disagree on the width of some
   * characters.
   */
  column?: number;
}

export type Line = Piece[];

export const piece = (text: string, ...styles: Style[]): Piece => ({ text, styles });

const stringWidth = lazyLibrary<(text: string) => number>("string-width");

const NARROW = /^[ -~·×…←-↓⋮␀-␡─-▟‹›]*$/;
const CHARACTERS = /\P{M}\p{M}{0,8}|\p{M}/gu;
const widths = new Map<string, number>();

function characterWidth(character: string): number {
  let width = widths.get(character);
  if (width === undefined) {
    // The library does not know the newer emoji.
    width = /\p{Emoji_Presentation}/u.test(character) ? 2 : stringWidth()(character.replace(/(?!\ufe0f)\p{Mn}/gu, ""));
    widths.set(character, width);
  }
  return width;
}

/** The length and the width of the longest start of a text that fits. */
function fittingPrefix(text: string, room: number): [length: number, width: number] {
  const head = text.slice(0, room + 1);
  if (NARROW.test(head)) return [Math.min(head.length, room), Math.min(head.length, room)];
  let [length, width] = [0, 0];
  for (const [character] of text.matchAll(CHARACTERS)) {
    if (width + characterWidth(character) > room) break;
    length += character.length;
    width += characterWidth(character);
  }
  return [length, width];
}

export function widthOf(line: Line): number {
  return line.reduce((sum, { text }) => sum + fittingPrefix(text, Number.POSITIVE_INFINITY)[1], 0);
}

/** Breaks a line into rows, of which it makes no more than `most`. Prose breaks after a blank where it can. */
export function wrap(line: Line, width: number, { prose = false, most = Number.POSITIVE_INFINITY } = {}): Line[] {
  const rows: Line[] = [[]];
  // Any character fits in an empty row.
  const full = Math.max(width, 4);
  let room = full;
  for (const { text, styles } of line) {
    for (let rest = text; rest !== ""; ) {
      let [length, used] = fittingPrefix(rest, room);
      if (length === 0 && room === full) length = 1;
      const blank = prose && length < rest.length ? rest.lastIndexOf(" ", length) : -1;
      if (blank > 0) length = blank;
      rows.at(-1)?.push({ text: rest.slice(0, length), styles });
      rest = rest.slice(blank > 0 ? length + 1 : length);
      room -= used;
      if (rest === "") break;
      if (rows.length >= most) return rows;
      rows.push([]);
      room = full;
    }
  }
  return rows;
}

/** Cuts a line to one row. */
export function fit(line: Line, width: number): Line {
  const [first = [], more] = wrap(line, width, { most: 2 });
  return more ? [...(wrap(first, width - 1)[0] as Line), piece("…", "dim")] : first;
}

/** One row with `right` at its end, if there is room for that. */
export function spread(left: Line, right: Line, width: number, filler = " "): Line {
  const gap = width - widthOf(left) - widthOf(right);
  return gap < 1 ? fit(left, width) : [...left, piece(filler.repeat(gap), "dim"), ...right];
}

/** A line across the screen, with a label near each end. */
export const rule = (left: Line, right: Line, columns: number): Line => {
  const label = (line: Line): Line => (line.length > 0 ? [piece(" "), ...line, piece(" ")] : []);
  const end = [...label(right), piece("─", "dim")];
  const room = columns - end.reduce((sum, { text }) => sum + text.length, 0) - 5;
  return spread([piece("─", "dim"), ...label(left.length > 0 ? fit(left, room) : [])], end, columns, "─");
};

export const prose = (line: Line, columns: number): Line[] =>
  wrap(line, columns - 2, { prose: true }).map((row) => [piece(" "), ...row]);

export function paint(line: Line, colors: Palette): string {
  return line
    .map(({ text, styles, column }) => {
      const styled = styles.reduce((all, style) => colors[style](all), text);
      return column === undefined ? styled : `\x1b[${column + 1}G${styled}`;
    })
    .join("");
}
