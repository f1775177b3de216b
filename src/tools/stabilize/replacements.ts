// What should stand in for a thing that varied, by what it looks like.

import { groupBy } from "../../base/group-by";
import { Refusal } from "../../base/refusal";
import { printSelector } from "../../redact/print-selector";
import { TIMESTAMP } from "../../redact/scrub";
import { EPOCH } from "../../snapshot/run/volatile-hint";
import { isPrimitive, type Node } from "../../value/tree";
import { kindName, kindOf, kindOfIds } from "./kinds";
import { type Replacement, ROUNDED_DIGITS } from "./proposal";
import { areWhollyKnown, evenedBy, isWholly, READY_MADE } from "./ready-made";
import { chooseRewrites } from "./scrubbers";
import { withoutIndexes } from "./selectors";
import { firstSpots } from "./text-spots";
import { type Finding, textOf } from "./variation";

export const nodesOf = ({ versions }: Finding): Node[] => versions.map(({ node }) => node);

export function textsOf(finding: Finding): string[] | undefined {
  const texts = nodesOf(finding).map(textOf);
  return finding.kind === "value" && texts.every((text) => text !== undefined) ? texts : undefined;
}

function isTime(node: Node): boolean {
  const text = textOf(node) ?? (typeof node === "number" ? String(node) : "");
  return isWholly(TIMESTAMP, text) || isWholly(EPOCH, text);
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
  if (evenedBy(texts) !== undefined) return true;
  const spots = firstSpots(texts);
  if (spots === undefined) return shareAnEnd(texts);
  const holdsKnown = texts.every((text) => READY_MADE.some(([, pattern]) => text.search(pattern) >= 0));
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
      !nodes.every(isTime) &&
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

const keysOf = (node: Node): readonly Node[] => (!isPrimitive(node) && node.kind === "dict" ? node.keys : []);

/** `alike` are the findings that share its rule, itself among them. */
export function replacementFor(
  finding: Finding,
  alike: readonly Finding[],
  numbered: ReadonlySet<Finding>,
): Replacement {
  const [nodes, all] = [nodesOf(finding), alike.flatMap(nodesOf)];
  if (finding.kind === "order") return { kind: "sorted" };
  if (finding.kind === "keys") return { kind: "keys", demands: kindOfIds(all.flatMap(keysOf), { areKeys: true }) };
  if (finding.kind === "presence") {
    // Behind the placeholder of a rule in force, the kind of the value is not known.
    const isHidden = all.some((node) => typeof node === "string" && /^\[.*\]$/.test(node));
    return { kind: "omitted", demands: isHidden ? undefined : kindOf(all) };
  }
  if (finding.shape.length === 0 && !isNoise(nodes))
    throw new Refusal("the whole value varies, and redacting it would leave nothing to check");
  const versions = nodes.filter((node) => typeof node === "string");
  if (versions.length === nodes.length && !areWhollyKnown(versions) && isPartlySteady(versions, false)) {
    const needed = printSelector(finding.shape);
    return { kind: "rewritten", rewrites: chooseRewrites([{ versions, needed }], new Set()) };
  }
  if (numbered.has(finding)) return { kind: "numbered", demands: kindOfIds(all) };
  if (isNoise(nodes)) return { kind: "rounded" };
  const by = all.every((node) => typeof node === "string") ? evenedBy(all) : undefined;
  if (by !== undefined) return { kind: "scrubbed", by };
  // The test file may not know the class of an id or a decimal by name, so no matcher can demand it.
  const tags = new Set(all.map((node) => (kindName(node) === "object" && !isPrimitive(node) ? node.tag : "")));
  return tags.size === 1 && !tags.has("") ? { kind: "className" } : { kind: "matcher", demands: kindOf(all) };
}
