// Chooses the replacement for a value that varied, by what the value looks like.

import { groupBy } from "../../base/group-by";
import { Refusal } from "../../base/refusal";
import { printSelector } from "../../redact/print-selector";
import { TIMESTAMP } from "../../redact/scrub";
import { EPOCH } from "../../snapshot/run/volatile-hint";
import { isPrimitive, type Node } from "../../value/tree";
import { idMatcher, kindMatcher, kindName } from "./kind-matchers";
import { type ProposedReplacement, ROUNDED_DIGITS } from "./proposal";
import { areWhollyKnown, equalizingScrubber, isWholly, READY_MADE } from "./ready-made";
import { chooseRewrites } from "./scrubbers";
import { withoutIndexes } from "./selectors";
import { firstSpots } from "./text-spots";
import { leafText, type VariedPart } from "./variation";

export const nodesOf = ({ versions }: VariedPart): Node[] => versions.map(({ node }) => node);

export function variedStrings(finding: VariedPart): string[] | undefined {
  const texts = nodesOf(finding).map(leafText);
  return finding.kind === "value" && texts.every((text) => text !== undefined) ? texts : undefined;
}

function isTime(node: Node): boolean {
  const text = leafText(node) ?? (typeof node === "number" ? String(node) : "");
  return isWholly(TIMESTAMP, text) || isWholly(EPOCH, text);
}

/** Whether all the texts start with the same two words, or all end with the same two. */
function shareAnEnd(texts: readonly string[]): boolean {
  return [/^\S+ \S+ /, / \S+ \S+$/].some((end) => {
    const ends = new Set(texts.map((text) => end.exec(text)?.[0] ?? ""));
    return ends.size === 1 && /\p{L}{3}/u.test([...ends].join());
  });
}

/**
 * Whether a good part of a text stays the same. Such a text is scrubbed and not replaced, so that part is still
 * checked.
 */
export function isPartlySteady(texts: readonly string[], isRoot: boolean): boolean {
  if (texts.some((text) => text.includes("\n"))) return true;
  if (texts.every((text) => /^[\w+=.:-]*$/.test(text))) return false;
  if (equalizingScrubber(texts) !== undefined) return true;
  const spots = firstSpots(texts);
  if (spots === undefined) return shareAnEnd(texts);
  const holdsKnown = texts.every((text) => READY_MADE.some(([, pattern]) => text.search(pattern) >= 0));
  // Redacting the root would leave nothing to check, so there even one stable letter is worth keeping.
  const word = isRoot ? /\p{L}/u : /\p{L}{3}/u;
  return spots.some(({ before, after }) => holdsKnown || word.test(`${before} ${after}`));
}

/** Whether numbers differ only by floating-point noise, as when they are summed in another order. */
function isRoundingNoise(nodes: readonly Node[]): boolean {
  const [first] = nodes;
  const isNear = (node: Node): boolean =>
    typeof node === "number" &&
    typeof first === "number" &&
    Math.abs(node - first) < 1e-9 &&
    node.toFixed(ROUNDED_DIGITS) === first.toFixed(ROUNDED_DIGITS);
  return nodes.every(isNear);
}

/**
 * The findings whose value is an id that occurs in more than one place, and the same field in the other elements of
 * their lists.
 */
export function recurring(findings: readonly VariedPart[]): Set<VariedPart> {
  const isNamedId = ({ shape }: VariedPart): boolean =>
    /(^|[\W_])ids?$|Ids?$|ID$/.test(shape.findLast((each) => each.kind === "key")?.key ?? "");
  const uses = findings.flatMap((finding) => {
    const nodes = nodesOf(finding);
    const isId =
      finding.kind === "value" &&
      !nodes.every(isTime) &&
      !nodes.some((node) => typeof node !== "string" && typeof node !== "number");
    return (finding.keys ?? (isId ? [nodes] : [])).map((values) => ({ finding, values }));
  });
  const shared = [
    ...groupBy(uses, ({ finding, values }) => `${finding.versions[0]?.tree} ${JSON.stringify(values)}`).values(),
  ]
    // Small numbers and short words can be equal by chance, so they count only under a key that is named like an id.
    .filter(
      (group) =>
        group.length > 1 &&
        group.some(
          ({ finding, values }) =>
            isNamedId(finding) || values.every((value) => typeof value === "string" && value.length >= 6),
        ),
    );
  const generalOf = ({ shape }: VariedPart): string => printSelector(withoutIndexes(shape));
  const selectors = new Set(shared.flat().map(({ finding }) => generalOf(finding)));
  return new Set(uses.map(({ finding }) => finding).filter((finding) => selectors.has(generalOf(finding))));
}

const dictKeys = (node: Node): readonly Node[] => (!isPrimitive(node) && node.kind === "dict" ? node.keys : []);

/** `alike` are the findings that share one rule with `finding`, including itself. */
export function chooseReplacement(
  finding: VariedPart,
  alike: readonly VariedPart[],
  numbered: ReadonlySet<VariedPart>,
): ProposedReplacement {
  const [nodes, all] = [nodesOf(finding), alike.flatMap(nodesOf)];
  if (finding.kind === "order") return { kind: "sorted" };
  if (finding.kind === "keys") return { kind: "keys", demands: idMatcher(all.flatMap(dictKeys), { areKeys: true }) };
  if (finding.kind === "presence") {
    // If an existing rule has replaced the value with a placeholder, its real type is unknown.
    const isHidden = all.some((node) => typeof node === "string" && /^\[.*\]$/.test(node));
    return { kind: "omitted", demands: isHidden ? undefined : kindMatcher(all) };
  }
  if (finding.shape.length === 0 && !isRoundingNoise(nodes))
    throw new Refusal("the whole value varies, and redacting it would leave nothing to check");
  const versions = nodes.filter((node) => typeof node === "string");
  if (versions.length === nodes.length && !areWhollyKnown(versions) && isPartlySteady(versions, false)) {
    const needed = printSelector(finding.shape);
    return { kind: "rewritten", rewrites: chooseRewrites([{ versions, needed }], new Set()) };
  }
  if (numbered.has(finding)) return { kind: "numbered", demands: idMatcher(all) };
  if (isRoundingNoise(nodes)) return { kind: "rounded" };
  const by = all.every((node) => typeof node === "string") ? equalizingScrubber(all) : undefined;
  if (by !== undefined) return { kind: "scrubbed", by };
  // An instance, such as an id or a decimal, is replaced by its class name, since the test file may not import the
  // class.
  const tags = new Set(all.map((node) => (kindName(node) === "object" && !isPrimitive(node) ? node.tag : "")));
  return tags.size === 1 && !tags.has("") ? { kind: "className" } : { kind: "matcher", demands: kindMatcher(all) };
}
