// Suggests a redaction for a snapshot whose only changes look like UUIDs or timestamps. It has just two texts to go by;
// `tb stabilize` has the values of several runs.
import { tbHint } from "../../host/package-manager";
import type { PatchFormat } from "../../pending/patch";
import { inEveryElement } from "../../redact/print-selector";
import { TIMESTAMP, UUID } from "../../redact/scrub";
import { outline, stepsTo } from "../../value/outline";
import { formatPath } from "../../value/path";
import { quote } from "../../value/quote";

/** What `Date.now()` gives between 2001 and 2065. */
export const EPOCH = /(?<![\w.-])[12]\d{12}(?![\w-]|\.\d)/g;

const LOOKS = [
  { label: "uuid", pattern: UUID, scrubber: "scrub.uuids()" },
  { label: "timestamp", pattern: TIMESTAMP, scrubber: "scrub.timestamps()" },
  { label: "timestamp", pattern: EPOCH, scrubber: 'scrub.replace(/\\b\\d{13}\\b/, "[timestamp]")' },
] as const;

type Look = (typeof LOOKS)[number];

const LONGEST = 1_000_000;
const MOST_RULES = 5;

/** Replaces each volatile part of a line with its index in `LOOKS` between two NULs, and also returns those parts. */
function mask(line: string): { masked: string; parts: Array<{ look: Look; text: string }> } {
  const parts: Array<{ look: Look; text: string }> = [];
  let masked = line;
  for (const [index, look] of LOOKS.entries()) {
    masked = masked.replace(look.pattern, (text) => {
      parts.push({ look, text });
      return `\0${index}\0`;
    });
  }
  return { masked, parts };
}

/** A line whose whole value is one volatile part, in any of the structured formats. */
const WHOLE_VALUE = /^(?:\s|- )*(?:(?:"[^"\0]*"|[^"\0]+?)(?::| =>) )?(?:!\S+ |(?:new )?\w+\()?"?\0\d\0"?\)?,?$/;

/** A replacement that, unlike a constant, still fails if the value changes its type. */
function suggestedReplacement({ pattern, scrubber }: Look, line: string): string {
  if (pattern === EPOCH) return /\d",?$/.test(line) ? "isString()" : "isNumber()";
  return /\bDate[ (]"?\d/.test(line) ? "instanceOf(Date)" : scrubber;
}

export function volatileHint(old: string | null, text: string, format: PatchFormat): string | undefined {
  if (old === null || old === text || format === "bytes" || text.length > LONGEST) return undefined;
  const [oldLines, lines] = [old.split("\n"), text.split("\n")];
  if (oldLines.length !== lines.length) return undefined;
  const changed = new Map<number, { looks: Look[]; value: string | undefined }>();
  for (const [index, line] of lines.entries()) {
    if (line === oldLines[index]) continue;
    const [before, after] = [mask(oldLines[index] as string), mask(line)];
    if (before.masked !== after.masked) return undefined;
    const looks = after.parts.filter((part, nth) => part.text !== before.parts[nth]?.text).map(({ look }) => look);
    const isWhole = format !== "text" && after.masked.length < 300 && WHOLE_VALUE.test(after.masked);
    changed.set(index, { looks, value: isWhole ? after.parts[0]?.text : undefined });
  }

  const places = format === "text" ? [] : outline(lines, format);
  const steady = new Set(places.flatMap((place, index) => (changed.has(index) ? [] : inEveryElement(stepsTo(place)))));
  const ids = [...changed.values()].flatMap(({ looks, value }) => (looks[0]?.label === "uuid" && value) || []);
  const recurs = new Set(ids).size < ids.length;
  const rules = new Map<string, string>();
  const scrubbers = new Set<string>();
  for (const [index, { looks, value }] of changed) {
    const place = places[index];
    // The lines of a multi-line string share one path, so they need a scrubber and not a rule.
    if (value === undefined || place === undefined || place === places[index - 1]) {
      for (const { scrubber } of looks) scrubbers.add(scrubber);
      continue;
    }
    const [steps, label] = [stepsTo(place), looks[0]?.label];
    const selector = steady.has(inEveryElement(steps)) ? formatPath(steps) : inEveryElement(steps);
    rules.set(
      selector,
      label === "uuid" && recurs
        ? 'redact.numbered("id")'
        : suggestedReplacement(looks[0] as Look, lines[index] as string),
    );
  }
  const entries = [...rules].map(([selector, replacement]) => `${quote(selector)}: ${replacement}`);
  const options = [
    ...(entries.length > 0 ? [`redact: { ${entries.join(", ")} }`] : []),
    ...(scrubbers.size > 0 ? [`scrub: [${[...scrubbers].join(", ")}]`] : []),
  ];
  const what = [...new Set([...changed.values()].flatMap(({ looks }) => looks.map(({ label }) => `${label}s`)))];
  const byHand = rules.size > MOST_RULES ? "" : `add { ${options.join(", ")} } to the call, or `;
  return `only ${what.join(" and ").replace("uuid", "UUID")} changed. If they vary from run to run, ${byHand}run ${tbHint("stabilize")}`;
}
