// Matches elements in order against matchers, with any run of elements between the groups of them.
import { plural } from "../../failure/visible";
import { listWithinRoom, show } from "../messages/show";
import { allHold, because, briefly, type MatchResult, type Rule, runMatcher, under } from "../rules/verdict";
import { type Pairing, searchElements } from "./pairing";

function matchAt(rules: readonly Rule[], elements: readonly unknown[], start: number): MatchResult[] {
  const present = rules.slice(0, Math.max(0, elements.length - start));
  return present.map((rule, offset) => under([start + offset], runMatcher(rule, elements[start + offset])));
}

function wrongLength(rules: readonly Rule[], elements: readonly unknown[]): MatchResult {
  const [wanted, found] = [rules.length, elements.length];
  if (wanted === found) return true;
  return because(() => [
    `it has ${plural(found, "element")}, not ${wanted}`,
    found > wanted
      ? `left over: ${listWithinRoom(elements.slice(wanted), (element) => show(element))}`
      : `missing: ${listWithinRoom(rules.slice(found), briefly)}`,
  ]);
}

/**
 * Matches the groups in order. Taking the earliest match leaves the most room for the rest, so no backtracking is
 * needed.
 */
function matchInOrder(
  groups: ReadonlyArray<readonly Rule[]>,
  partners: Pairing,
  start: number,
  end: number,
): MatchResult {
  let from = start;
  for (const group of groups) {
    let at = from;
    const fits = (): boolean => group.every((rule, offset) => partners.accepts(rule, at + offset));
    while (at + group.length <= end && !fits()) at++;
    if (at + group.length > end) {
      const place = from === 0 ? "" : ` after element [${from - 1}]`;
      return because(() => `nothing${place} matches ${listWithinRoom(group, briefly)}`);
    }
    from = at + group.length;
  }
  return true;
}

/** The first group must match at the start and the last at the end. A single group must match all the elements. */
export function matchSequence(groups: ReadonlyArray<readonly Rule[]>, elements: readonly unknown[]): MatchResult {
  const [head = [], ...middle] = groups;
  const tail = middle.pop();
  if (tail === undefined) return allHold([wrongLength(head, elements), ...matchAt(head, elements, 0)], 20);
  const end = elements.length - tail.length;
  if (end < head.length) {
    return because(() => `it has ${plural(elements.length, "element")}, and needs at least ${groups.flat().length}`);
  }
  const between = searchElements(elements, (partners) => matchInOrder(middle, partners, head.length, end));
  return allHold([...matchAt(head, elements, 0), between, ...matchAt(tail, elements, end)], 20);
}
