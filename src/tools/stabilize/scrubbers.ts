// The scrubbers that make the versions of some texts equal, and touch nothing that did not vary.
import { Refusal } from "../../base/refusal";
import { escapeRegExp } from "../../base/wildcards";
import { quote } from "../../value/quote";
import { type ProposedScrubber, type Rewrite, scrubberOf } from "./proposal";
import { READY_MADE } from "./ready-made";
import { firstSpots, type Spot } from "./text-spots";

/** One string or key in all of its versions. */
export interface VariedText {
  versions: string[];
  /** The text's selector. It is set only if the text must be scrubbed, because no rule can replace it. */
  needed?: string;
}

export const hasEqualVersions = ({ versions }: VariedText): boolean => versions.every((text) => text === versions[0]);

const MOST_SCRUBBERS = 10;

/** Existing scrubbers may run after the proposed ones, so our patterns must not depend on their placeholders. */
const THEIR_PLACEHOLDER = /\[(?!(?:number|id|time)\])[\w-]+\]/;

/** Candidate patterns for a spot, each with more of the surrounding line than the one before. */
function patternsFor(spot: Spot): Rewrite[] {
  const before = spot.before.split(THEIR_PLACEHOLDER).at(-1) as string;
  const after = spot.after.split(THEIR_PLACEHOLDER)[0] as string;
  const lead = (words: number): string =>
    new RegExp(`(?:[\\p{L}\\d_]+[^\\p{L}\\d_]*){1,${words}}$`, "u").exec(before.slice(-60))?.[0] ?? before.slice(-10);
  const trail = (words: number): string =>
    new RegExp(`^(?:[^\\p{L}\\d_]*[\\p{L}\\d_]+){1,${words}}`, "u").exec(after.slice(0, 60))?.[0] ?? after.slice(0, 10);
  const unit = /^[\p{L}%]*/u.exec(after)?.[0] as string;
  const contexts = [
    [lead(1), /\p{L}/u.test(before) ? unit : unit || trail(1)],
    [lead(1), trail(1)],
    [lead(2), trail(1)],
    [lead(3), trail(3)],
  ];
  const make = ([head = "", tail = ""]: string[], anchors = ["", ""]): Rewrite => ({
    kind: "replace",
    pattern: new RegExp(
      anchors[0] + escapeRegExp(head) + spot.pattern + escapeRegExp(tail) + anchors[1],
      anchors.join("") && "m",
    ),
    replacement: `${head}[${spot.label}]${tail}`.replaceAll("$", "$$$$"),
  });
  const anchors = [
    spot.startsLine && before === spot.before ? "^" : "",
    spot.endsLine && after === spot.after ? "$" : "",
  ];
  return [
    ...contexts.filter((context) => /\S/.test(context.join(""))).map((context) => make(context)),
    ...(before.length + after.length <= 120 ? [make([before, after], anchors)] : []),
  ];
}

function touchesOnlyVaried(pattern: RegExp, varied: readonly VariedText[], steady: Iterable<string>): boolean {
  const all = new RegExp(pattern, `${pattern.flags.replace("g", "")}g`);
  for (const text of steady) if (text.search(all) >= 0) return false;
  return varied.every(({ versions }) => {
    const [first = [], ...others] = versions.map((text): string[] => text.match(all) ?? []);
    return first.every((match, nth) => others.some((matches) => matches[nth] !== match));
  });
}

function apply<S extends ProposedScrubber>(scrub: S, varied: readonly VariedText[]): S {
  const scrubber = scrubberOf(scrub);
  for (const text of varied) text.versions = text.versions.map((each) => scrubber(each));
  return scrub;
}

/** Chooses patterns that make the versions of each `needed` text equal, and applies them to `varied` in place. */
export function chooseRewrites(varied: VariedText[], steady: ReadonlySet<string>): Rewrite[] {
  const chosen: Rewrite[] = [];
  for (const text of varied) {
    while (text.needed !== undefined && !hasEqualVersions(text)) {
      const where = text.needed === "." ? "the text" : `the text at ${text.needed}`;
      const [spot] = firstSpots(text.versions) ?? [];
      if (spot === undefined)
        throw new Refusal(`${where} varies in more than single words: in their number, in its lines, or their order`);
      const rewrite = patternsFor(spot).find(
        ({ pattern }) =>
          text.versions.every((version) => pattern.test(version)) && touchesOnlyVaried(pattern, varied, steady),
      );
      if (rewrite === undefined || chosen.length >= MOST_SCRUBBERS) {
        const near = spot.before.trim() === "" ? "" : ` after ${quote(spot.before.slice(-40))}`;
        throw new Refusal(`${where} varies${near}, and no few scrubbers pick only what varies`);
      }
      chosen.push(apply(rewrite, varied));
    }
  }
  return chosen;
}

/**
 * Chooses scrubbers, and applies them to `varied` in place. With `widely`, ready-made ones are also tried on texts that
 * a selector could pick.
 */
export function chooseScrubbers(
  varied: VariedText[],
  steady: ReadonlySet<string>,
  widely: boolean,
): ProposedScrubber[] {
  const chosen: ProposedScrubber[] = [];
  for (const [kind, pattern] of READY_MADE) {
    const helps = varied.some(
      ({ needed, versions }) => (needed || widely) && versions.every((text) => text.search(pattern) >= 0),
    );
    if (helps && touchesOnlyVaried(pattern, varied, steady)) chosen.push(apply({ kind, numbered: false }, varied));
  }
  return [...chosen, ...chooseRewrites(varied, steady)];
}
