import { visible } from "../../failure/visible";
import { fit, type Line, piece } from "./cells";
import type { SourceLine } from "./find-call";

/** The call, and as much before it as there is room for. */
export function sourceView(all: readonly SourceLine[], room: number, columns: number): Line[] {
  const filled = all.filter(({ text }) => text !== "");
  const start = filled.findIndex(({ inCall }) => inCall);
  const lines = filled.slice(Math.max(0, Math.min(start, filled.length - room))).slice(0, room);
  const texts = lines.map(({ text }) => text.replace(/^\s+/, (blanks) => blanks.replaceAll("\t", "  ")));
  const indent = Math.min(...texts.map((text) => text.search(/\S/)));
  const digits = Math.max(3, String(lines.at(-1)?.number).length);
  return lines.map(({ number, inCall }, index) => {
    const text = visible((texts[index] as string).slice(indent, indent + 4 * columns));
    const cut = index === lines.length - 1 && lines[index] !== filled.at(-1) ? " …" : "";
    const gutter = piece(` ${String(number).padStart(digits)} │ `, "dim");
    return fit([gutter, ...(inCall ? [piece("› ", "cyan"), piece(text + cut)] : [piece(`  ${text}`, "dim")])], columns);
  });
}
