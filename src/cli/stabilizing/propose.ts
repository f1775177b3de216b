// From the values that a call had in several runs to the options that make them equal.
import { Refusal } from "../../host/refusal";
import { redactTree } from "../../redact/apply";
import { compileRules } from "../../redact/rules";
import { TIMESTAMP, UUID } from "../../redact/scrub";
import { escapeRegExp } from "../../redact/scrub-paths";
import { contextual } from "../../redact/scrubber";
import { childrenOf } from "../../redact/select";
import type { Sample } from "../../snapshot/events";
import { treeFromJson } from "../../snapshot/tree-json";
import { EPOCH } from "../../snapshot/volatile-hint";
import { type Format, printTree } from "../../value/print";
import { isContainer, type Node } from "../../value/tree";
import { groupBy } from "../group-by";
import { type Remedy, ROUNDED_DIGITS, replacementOf, type Stand, scrubberOf } from "./remedy";
import { chooseScrubbers, isEven, type VariedText } from "./scrubbers";
import { chooseSelectors, type Need, withoutIndexes } from "./selectors";
import { firstSpots, isWholly } from "./text-spots";
import { type Finding, printSelector, textOf, Variation } from "./variation";

/** One assertion in every run that reached it. Series of one snapshot have the same key. */
export interface Series {
  key: string;
  samples: Sample[];
}

const nodesOf = ({ versions }: Finding): Node[] => versions.map(({ node }) => node);

function textsOf(finding: Finding): string[] | undefined {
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

/** A text of which a good part stays the same is scrubbed, so that this part is still checked. */
function isPartlySteady(texts: readonly string[]): boolean {
  if (texts.some((text) => text.includes("\n"))) return true;
  if (texts.every((text) => /^[\w+=.:-]*$/.test(text))) return false;
  const spots = firstSpots(texts) ?? [];
  const holdsKnown = texts.every((text) => text.search(UUID) >= 0 || text.search(TIMESTAMP) >= 0);
  return spots.some(({ before, after }) => holdsKnown || /\p{L}{3}/u.test(`${before} ${after}`));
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
function recurring(findings: readonly Finding[]): Set<Finding> {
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

function standFor(finding: Finding, numbered: ReadonlySet<Finding>): Stand {
  if (finding.kind !== "value")
    return { kind: ({ order: "sorted", keys: "keys", presence: "omitted" } as const)[finding.kind] };
  if (finding.shape.length === 0 && !isNoise(nodesOf(finding)))
    throw new Refusal("the whole value varies, and redacting it would leave nothing to check");
  if (numbered.has(finding)) return { kind: "numbered" };
  return isNoise(nodesOf(finding)) ? { kind: "rounded" } : { kind: "constant", text: `[${labelOf(finding)}]` };
}

class Proposer {
  private readonly samples: Array<Sample & { key: string; node: Node }>;
  private readonly variation: Variation;
  /** The placeholders that the rules and scrubbers in force have numbered. */
  private readonly numbers: RegExp;

  constructor(series: readonly Series[]) {
    const nested = series.map(({ key, samples }) =>
      samples.map((sample) => ({ ...sample, key, node: treeFromJson(sample.tree) })),
    );
    this.samples = nested.flat();
    const labels = new Set([
      "uuid",
      "timestamp",
      ...this.samples.flatMap(({ rules }) => rules.flatMap(({ label }) => label ?? [])),
    ]);
    this.numbers = new RegExp(`\\[(${[...labels].map(escapeRegExp).join("|")})-\\d+\\]`, "g");
    this.variation = new Variation((text) => (text.includes("[") ? text.replace(this.numbers, "[$1]") : text));
    let tree = 0;
    for (const samples of nested) this.variation.compare(samples.map(({ node }) => ({ node, tree: tree++, path: [] })));
  }

  propose(): Remedy {
    const [obstacle] = this.variation.obstacles;
    if (obstacle !== undefined) throw new Refusal(obstacle);
    const [exact, wide] = [false, true].map((widely) => {
      try {
        return this.verified(widely);
      } catch (error) {
        if (error instanceof Refusal) return error;
        throw error;
      }
    }) as [Remedy | Refusal, Remedy | Refusal];
    if (wide instanceof Refusal) {
      if (exact instanceof Refusal) throw exact;
      return exact;
    }
    // Selectors say more exactly what varies, unless they have to count elements.
    const size = ({ rules, scrubs }: Remedy): number => rules.length + scrubs.length;
    return exact instanceof Refusal ||
      (size(wide) < size(exact) && exact.rules.some(({ selector }) => /\[\d/.test(selector)))
      ? wide
      : exact;
  }

  /** Numbers check more than constants do, so they come first; but the references may vary too. */
  private verified(widely: boolean): Remedy {
    for (const numbering of [true, false]) {
      const remedy = this.draft(widely, numbering);
      if (this.makesEqual(remedy)) return remedy;
    }
    throw new Refusal("no selectors or scrubbers were found that make its values equal");
  }

  private draft(widely: boolean, numbering: boolean): Remedy {
    const { findings, steadyTexts } = this.variation;
    const texts = new Map(findings.map((finding) => [finding, this.variedTexts(finding)]));
    const scrubs = chooseScrubbers([...texts.values()].flat(), steadyTexts, widely).map((scrub) =>
      scrub.kind === "uuids" ? { ...scrub, numbered: numbering && this.uuidRecurs() } : scrub,
    );
    const left = findings.filter((finding) => !texts.get(finding)?.length || !texts.get(finding)?.every(isEven));
    const numbered = numbering ? recurring(left) : new Set<Finding>();
    const needs = left.map((finding): Need => ({ finding, stand: standFor(finding, numbered) }));
    const inForce = this.samples.flatMap(({ rules }) => rules);
    const byIndex = !inForce.some(({ kind }) => kind === "sorted" || kind === "omitted");
    const rules = chooseSelectors(
      needs,
      this.samples.map(({ node }) => node),
      byIndex,
    );
    // A second rule under one selector would take the place of the first.
    const taken = new Set(inForce.map(({ selector }) => selector));
    for (const { selector } of rules) {
      if (taken.has(selector))
        throw new Refusal(`${selector} varies, and needs a second rule or a change to the one that it has`);
      taken.add(selector);
    }
    return { rules, scrubs };
  }

  private variedTexts(finding: Finding): VariedText[] {
    const selector = printSelector(finding.shape);
    if (finding.keys) {
      const hasOthers = nodesOf(finding).some(
        (node) => isContainer(node) && childrenOf(node).length > (finding.keys?.length ?? 0),
      );
      return finding.keys.map((versions) => ({ versions, needed: hasOthers ? selector : undefined }));
    }
    const versions = textsOf(finding)?.map((text) => text.replace(this.numbers, "[$1]"));
    if (versions === undefined) return [];
    const isReady = versions.every((text) => isWholly(UUID, text) || isWholly(TIMESTAMP, text));
    return [
      { versions, needed: (isReady ? finding.shape.length === 0 : isPartlySteady(versions)) ? selector : undefined },
    ];
  }

  private uuidRecurs(): boolean {
    return this.samples.some(({ tree }) => {
      const uuids =
        JSON.stringify(tree)
          .replace(/\\[a-z]/g, " ")
          .match(UUID) ?? [];
      return new Set(uuids).size < uuids.length;
    });
  }

  /** Runs the real rules and scrubbers on every sample. */
  private makesEqual({ rules, scrubs }: Remedy): boolean {
    const renumber = contextual((text, { name }) =>
      text.replace(this.numbers, (found, label: string) => name(label, found)),
    );
    const options = {
      rules: compileRules(Object.fromEntries(rules.map(({ selector, stand }) => [selector, replacementOf(stand)]))),
      scrubbers: [renumber, ...scrubs.map(scrubberOf)],
      root: process.cwd(),
      maxSize: Infinity,
    };
    return [...groupBy(this.samples, ({ key }) => key).values()].every((samples) => {
      const texts = samples.map(
        ({ node, format }) => format + printTree(redactTree(node, options).tree, format as Format, options),
      );
      return new Set(texts).size === 1;
    });
  }
}

/** It refuses, with the reason, where no options would do. */
export function propose(series: readonly Series[]): Remedy {
  if (series.some(({ samples }) => samples.some(({ format }) => format === "bytes"))) {
    throw new Refusal("its bytes vary, and bytes cannot be redacted: decode them first");
  }
  return new Proposer(series).propose();
}
