// The scrubbers of the library that `tb stabilize` prefers to a pattern of its own making.
import { DURATION, PORT, scrub, TIMESTAMP, UUID } from "../../redact/scrub";

/** Each scrubber's name in `scrub`, with what it finds. */
export const READY_MADE = [
  ["uuids", UUID],
  ["timestamps", TIMESTAMP],
  ["ports", PORT],
  ["durations", DURATION],
] as const;

export type ReadyMade = (typeof READY_MADE)[number][0];

export const isWholly = (pattern: RegExp, text: string): boolean => text.match(pattern)?.[0] === text;

/** Whether each text is matched in full by a ready-made scrubber. */
export const areWhollyKnown = (texts: readonly string[]): boolean =>
  texts.every((text) => READY_MADE.some(([, pattern]) => isWholly(pattern, text)));

/** The ready-made scrubber that is enough to make the texts equal, if one is. */
export function equalizingScrubber(texts: readonly string[]): ReadyMade | undefined {
  return READY_MADE.find(([name]) => new Set(texts.map(scrub[name]())).size === 1)?.[0];
}
