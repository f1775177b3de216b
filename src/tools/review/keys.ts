// The keys of the review screen, and the page that lists them.
import type { Inbox } from "../../inbox/inbox";
import { fit, type Line, piece, widthOf } from "./cells";
import type { Page } from "./change-page";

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
  nextGroup: ["tab"],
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
  browser: ["o"],
  help: ["?", "h"],
  suspend: ["ctrl-z"],
  quit: ["q", "ctrl-d"],
} as const;

export type Action = keyof typeof BINDINGS;

export function actionOf(key: string): Action | undefined {
  return (Object.keys(BINDINGS) as Action[]).find((action) => BINDINGS[action].some((each) => each === key));
}

const helpOf = ({ words, hasCommands }: Inbox): Array<[keys: string, meaning: string]> => [
  ["a  Enter", words.accept],
  ["r  Esc", `${words.reject}: ${hasCommands ? "the snapshot stays as it is" : "put the old text back in your files"}`],
  ["s  Space", "skip: it stays for later"],
  ["g  G  S", `${words.accept}, ${words.reject} or skip the whole group`],
  ["A  R", `${words.accept} or ${words.reject} all that remain, except the skipped`],
  ["u  Backspace", "go back: undo the last decision"],
  ["", ""],
  ["←  →  p  n", "previous or next snapshot, without deciding"],
  ["Tab", "next group"],
  ["↑  ↓  k  j", "scroll; also PgUp, PgDn, b, f, Home, End"],
  ["v", "side by side, or one column"],
  ["w", "the whole text, or only the changes"],
  ["c", "all of the group's lines and names, or those that fit"],
  ["e", "open the call in $EDITOR"],
  ["d", "compare in $TB_DIFF_TOOL"],
  ["o", "go on in the browser, which shows pictures"],
  ["q  Ctrl-C", "quit; every decision is already saved"],
];

export function helpPage(inbox: Inbox, columns: number): Page {
  const body = helpOf(inbox).map(([keys, meaning]) =>
    fit([piece(` ${keys.padEnd(14)}`, "cyan", "bold"), piece(meaning)], columns),
  );
  return { head: [[piece(" Keys", "bold")], []], body };
}

/** The last row: the most useful keys, as many as fit. */
export function keyHints({ words, readOnly }: Inbox, columns: number, groupSize: number): Line {
  const accept = words.accept.split(" ").at(-1);
  const whole = groupSize > 1 ? [`g ${accept} all ${groupSize}`] : [];
  const hints = [
    ...(readOnly ? ["s next", "S next group"] : [`a ${accept}`, `r ${words.reject}`, "s skip", ...whole]),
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
