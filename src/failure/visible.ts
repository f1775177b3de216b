import { hexOf, UNSAFE_CHARACTERS } from "../base/text-encoding";

// Spaces other than the ordinary one, and zero-width characters.
const LOOK_ALIKES = "\\xa0\\xad\\u034f\\u061c\\u1680\\u180e\\u2000-\\u200d\\u202f\\u205f-\\u2064\\u3000";
const INVISIBLE = new RegExp(`(?!\\ufffd)[\\t\\n${UNSAFE_CHARACTERS}${LOOK_ALIKES}]`, "gu");

function symbol(character: string): string {
  if (character === "\t") return "→";
  const code = character.charCodeAt(0);
  if (code < 0x20) return String.fromCharCode(0x2400 + code);
  return code === 0x7f ? "␡" : `‹U+${hexOf(character, 4).toUpperCase()}›`;
}

/** Makes text safe to print as one line, by replacing invisible and control characters with symbols. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, symbol);
}

/** `visible` for each line of a text. */
export function visibleLines(text: string): string[] {
  return text.split("\n").map(visible);
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? one : many}`;
}
