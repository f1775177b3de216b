// What should stand in for a thing that varied, by what it looks like.

import { groupBy } from "../../base/group-by";
import { Refusal } from "../../base/refusal";
import { printSelector } from "../../redact/print-selector";
import { TIMESTAMP, UUID } from "../../redact/scrub";
import { EPOCH } from "../../snapshot/run/volatile-hint";
import type { Node } from "../../value/tree";
import { type Replacement, ROUNDED_DIGITS } from "./proposal";
import { chooseRewrites } from "./scrubbers";
import { withoutIndexes } from "./selectors";
import { firstSpots, isWholly } from "./text-spots";
import { type Finding, textOf } from "./variation";

export const nodesOf = ({ versions }: Finding): Node[] => versions.map(({ node }) => node);

export function textsOf(finding: Finding): string[] | undefined {
  const texts = nodesOf(finding).map(textOf);
  return finding.kind === "value" && texts.every((text) => text !== undefined) ? texts : undefined;
}

function labelOf(finding: Finding): string {
  const texts = nodesOf(finding).map((node) => textOf(node) ?? (typeof node === "number" ? String(node) : ""));
  if (texts.every((text) => isWholly(UUID, text))) return "uuid";
  if (texts.every((text) => isWholly(TIMESTAMP, text) || isWholly(EPOCH, text))) return "timestamp";
  const key = finding.shape.findLast((segment) => segment.kind === "key")?.key ?? "";
  return /^[\w-]{1,30}$/.test(key) ? key : "value";
}

/** Whether texts with different numbers of words all start or all end in the same two. */
function shareAnEnd(texts: readonly string[]): boolean {
  return [/^\S+ \S+ /, / \S+ \S+$/].some((end) => {
    const ends = new Set(texts.map((text) => end.exec(text)?.[0] ?? ""));
    return ends.size === 1 && /\p{L}{3}/u.test([...ends].join());
  });
}

/** A text of which a good part stays the same is scrubbed, so that this part is still checked. */
export function isPartlySteady(texts: readonly string[], isRoot: boolean): boolean {
  if (texts.some((text) => text.includes("\n"))) return true;
  if (texts.every((text) => /^[\w+=.:-]*$/.test(text))) return false;
  const spots = firstSpots(texts);
  if (spots === undefined) return shareAnEnd(texts);
  const holdsKnown = texts.every((text) => text.search(UUID) >= 0 || text.search(TIMESTAMP) >= 0);
  // No selector stands in for the root, so there any letter is worth keeping.
  const word = isRoot ? /\p{L}/u : /\p{L}{3}/u;
  return spots.some(({ before, after }) => holdsKnown || word.test(`${before} ${after}`));
}

/** The last digits of arithmetic whose order varies. */
function isNoise(nodes: readonly Node[]): boolean {
  const [first] = nodes;
  const isNear = (node: Node): boolean =>
    typeof node === "number" &&
    typeof first === "number" &&
    Math.abs(node - first) < 1e-9 &&
    node.toFixed(ROUNDED_DIGITS) === first.toFixed(ROUNDED_DIGITS);
  return nodes.every(isNear);
}

/** The findings whose value is an id that stands in more than one place, and those that lie beside them in a list. */
export function recurring(findings: readonly Finding[]): Set<Finding> {
  const isNamedId = ({ shape }: Finding): boolean =>
    /(^|[\W_])ids?$|Ids?$|ID$/.test(shape.findLast((each) => each.kind === "key")?.key ?? "");
  const uses = findings.flatMap((finding) => {
    const nodes = nodesOf(finding);
    const isId =
      finding.kind === "value" &&
      labelOf(finding) !== "timestamp" &&
      !nodes.some((node) => typeof node !== "string" && typeof node !== "number");
    return (finding.keys ?? (isId ? [nodes] : [])).map((values) => ({ finding, values }));
  });
  const shared = [
    ...groupBy(uses, ({ finding, values }) => `${finding.versions[0]?.tree} ${JSON.stringify(values)}`).values(),
  ]
    // Small numbers and short words are equal by chance.
    .filter(
      (group) =>
        group.length > 1 &&
        group.some(
          ({ finding, values }) =>
            isNamedId(finding) || values.every((value) => typeof value === "string" && value.length >= 6),
        ),
    );
  const generalOf = ({ shape }: Finding): string => printSelector(withoutIndexes(shape));
  const selectors = new Set(shared.flat().map(({ finding }) => generalOf(finding)));
  return new Set(uses.map(({ finding }) => finding).filter((finding) => selectors.has(generalOf(finding))));
}

export function replacementFor(finding: Finding, numbered: ReadonlySet<Finding>): Replacement {
  if (finding.kind !== "value")
    return { kind: ({ order: "sorted", keys: "keys", presence: "omitted" } as const)[finding.kind] };
  if (finding.shape.length === 0 && !isNoise(nodesOf(finding)))
    throw new Refusal("the whole value varies, and redacting it would leave nothing to check");
  const versions = nodesOf(finding).filter((node) => typeof node === "string");
  const isWhole = versions.every((text) => isWholly(UUID, text) || isWholly(TIMESTAMP, text));
  if (versions.length === finding.versions.length && !isWhole && isPartlySteady(versions, false)) {
    const needed = printSelector(finding.shape);
    return { kind: "rewritten", rewrites: chooseRewrites([{ versions, needed }], new Set()) };
  }
  if (numbered.has(finding)) return { kind: "numbered" };
  return isNoise(nodesOf(finding)) ? { kind: "rounded" } : { kind: "constant", text: `[${labelOf(finding)}]` };
}
