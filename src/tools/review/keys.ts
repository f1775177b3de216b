// The keys of the review screen, and the page that lists them.
import { fit, type Line, piece, widthOf } from "./cells";
import type { Page } from "./patch-page";

const BINDINGS = {
  accept: ["a", "return", "enter"],
  reject: ["r", "escape"],
  skip: ["s", "space"],
  acceptGroup: ["g"],
  rejectGroup: ["G"],
  skipGroup: ["S"],
  acceptAll: ["A"],
  rejectAll: ["R"],
  back: ["u", "backspace"],
  next: ["right", "n"],
  previous: ["left", "p"],
  nextChange: ["tab"],
  down: ["down", "j"],
  up: ["up", "k"],
  pageDown: ["pagedown", "f", "ctrl-f"],
  pageUp: ["pageup", "b", "ctrl-b"],
  top: ["home"],
  bottom: ["end"],
  sideBySide: ["v"],
  whole: ["w"],
  allLines: ["c"],
  edit: ["e"],
  diffTool: ["d"],
  help: ["?", "h"],
  suspend: ["ctrl-z"],
  quit: ["q", "ctrl-d"],
} as const;

export type Action = keyof typeof BINDINGS;

export function actionOf(key: string): Action | undefined {
  return (Object.keys(BINDINGS) as Action[]).find((action) => BINDINGS[action].some((each) => each === key));
}

const HELP: Array<[keys: string, meaning: string]> = [
  ["a  Enter", "accept this patch"],
  ["r  Esc", "reject it: the snapshot stays as it is"],
  ["s  Space", "skip it: the patch stays for later"],
  ["g  G  S", "accept, reject or skip every patch with the same change"],
  ["A  R", "accept or reject all that remain, but not those you skipped"],
  ["u  Backspace", "go back: undo the last decision"],
  ["", ""],
  ["←  →  p  n", "previous or next patch, without deciding"],
  ["Tab", "next patch with another change"],
  ["↑  ↓  k  j", "scroll; also PgUp, PgDn, b, f, Home, End"],
  ["v", "side by side, or one column"],
  ["w", "the whole text, or only the changes"],
  ["c", "all of the group's changed lines, or only the first"],
  ["e", "open the call in $EDITOR"],
  ["d", "compare in $TB_DIFF_TOOL"],
  ["", ""],
  ["q  Ctrl-C", "quit; every decision is already saved"],
];

export function helpPage(columns: number): Page {
  const body = HELP.map(([keys, meaning]) =>
    fit([piece(` ${keys.padEnd(14)}`, "cyan", "bold"), piece(meaning)], columns),
  );
  return { head: [[piece(" Keys", "bold")], []], body };
}

/** The last row: the most useful keys, as many as fit. */
export function keyHints(columns: number, groupSize: number): Line {
  const hints = [
    "a accept",
    "r reject",
    "s skip",
    ...(groupSize > 1 ? [`g accept all ${groupSize}`] : []),
    "u back",
    "q quit",
    "e edit",
    "←→ browse",
    "v side by side",
    "w whole text",
  ];
  const show = (hint: string): Line =>
    hint.split(/(?<=^\S+)(?= )/).map((part, n) => (n > 0 ? piece(`${part} `) : piece(` ${part}`, "cyan", "bold")));
  const line = (): Line => [...hints, "? help"].flatMap(show);
  while (hints.length > 0 && widthOf(line()) > columns) hints.pop();
  return line();
}
