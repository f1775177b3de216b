// Finds the options that make the values of a call equal across several runs.

import { groupBy } from "../../base/group-by";
import { Refusal } from "../../base/refusal";
import { escapeRegExp } from "../../base/wildcards";
import { redactTree } from "../../redact/apply";
import { printSelector } from "../../redact/print-selector";
import { compileRules } from "../../redact/rules";
import { UUID } from "../../redact/scrub";
import { contextual } from "../../redact/scrubber";
import { childrenOf } from "../../redact/select";
import { treeFromJson } from "../../snapshot/format/tree-json";
import type { Sample } from "../../snapshot/run/events";
import { type Format, printTree } from "../../value/print";
import { isContainer, type Node } from "../../value/tree";
import { type Proposal, scrubberOf, toRedaction } from "./proposal";
import { areWhollyKnown } from "./ready-made";
import { chooseReplacement, isPartlySteady, nodesOf, recurring, variedStrings } from "./replacements";
import { chooseScrubbers, hasEqualVersions, type VariedText } from "./scrubbers";
import { chooseSelectors, type Need } from "./selectors";
import { Variation, type VariedPart } from "./variation";

/** One assertion in every run that reached it. Series of one snapshot have the same key. */
export interface Series {
  key: string;
  samples: Sample[];
}

/**
 * How much to use scrubbers. `usual`: for texts that are partly stable. `wide`: also for whole UUIDs, times and the
 * like. `least`: only for what no selector can pick, and a partly stable string then gets a replacement function of its
 * own.
 */
type Scrubbing = "usual" | "wide" | "least";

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
      "port",
      "duration",
      ...this.samples.flatMap(({ rules }) => rules.flatMap(({ label }) => label ?? [])),
    ]);
    this.numbers = new RegExp(`\\[(${[...labels].map(escapeRegExp).join("|")})-\\d+\\]`, "g");
    this.variation = new Variation((text) => (text.includes("[") ? text.replace(this.numbers, "[$1]") : text));
    let tree = 0;
    for (const samples of nested) this.variation.compare(samples.map(({ node }) => ({ node, tree: tree++, path: [] })));
  }

  propose(): Proposal {
    const [obstacle] = this.variation.obstacles;
    if (obstacle !== undefined) throw new Refusal(obstacle);
    const usual = this.verified("usual");
    // Selectors are more exact than scrubbers, so they are preferred unless they need an index.
    if (!(usual instanceof Refusal) && !usual.rules.some(({ selector }) => /\[\d/.test(selector))) return usual;
    const size = (proposal: Proposal | Refusal): number =>
      proposal instanceof Refusal ? Infinity : proposal.rules.length + proposal.scrubs.length;
    const wide = this.verified("wide");
    const better = size(wide) < size(usual) ? wide : usual;
    const proposal = better instanceof Refusal ? this.verified("least") : better;
    if (proposal instanceof Refusal) throw usual;
    return proposal;
  }

  private verified(scrubbing: Scrubbing): Proposal | Refusal {
    try {
      // Numbering is tried first, since it also checks references. It fails if the references themselves vary.
      for (const numbering of [true, false]) {
        const proposal = this.draft(scrubbing, numbering);
        if (this.makesEqual(proposal)) return proposal;
      }
      return new Refusal("no selectors or scrubbers were found that make its values equal");
    } catch (error) {
      if (error instanceof Refusal) return error;
      throw error;
    }
  }

  private draft(scrubbing: Scrubbing, numbering: boolean): Proposal {
    const { findings, steadyTexts } = this.variation;
    const texts = new Map(findings.map((finding) => [finding, this.variedTexts(finding, scrubbing)]));
    const scrubs = chooseScrubbers([...texts.values()].flat(), steadyTexts, scrubbing === "wide").map((scrub) =>
      scrub.kind === "uuids" ? { ...scrub, numbered: numbering && this.uuidRecurs() } : scrub,
    );
    const left = findings.filter(
      (finding) => !texts.get(finding)?.length || !texts.get(finding)?.every(hasEqualVersions),
    );
    const numbered = numbering ? recurring(left) : new Set<VariedPart>();
    // Findings with the same selector share one rule, which has to accept the values of them all.
    const needs = [...groupBy(left, ({ kind, shape }) => kind + printSelector(shape)).values()].flatMap((alike) =>
      alike.map((finding): Need => ({ finding, replacement: chooseReplacement(finding, alike, numbered) })),
    );
    const inForce = this.samples.flatMap(({ rules }) => rules);
    const byIndex = !inForce.some(({ kind }) => kind === "sorted" || kind === "omitted");
    const rules = chooseSelectors(
      needs,
      this.samples.map(({ node }) => node),
      byIndex,
    );
    // A second rule with the same selector would replace the first.
    const taken = new Set(inForce.map(({ selector }) => selector));
    for (const { selector } of rules) {
      if (taken.has(selector))
        throw new Refusal(`${selector} varies, and needs a second rule or a change to the one that it has`);
      taken.add(selector);
    }
    return { rules, scrubs };
  }

  private variedTexts(finding: VariedPart, scrubbing: Scrubbing): VariedText[] {
    const selector = printSelector(finding.shape);
    if (finding.keys) {
      const hasOthers = nodesOf(finding).some(
        (node) => isContainer(node) && childrenOf(node).length > (finding.keys?.length ?? 0),
      );
      return finding.keys.map((versions) => ({ versions, needed: hasOthers ? selector : undefined }));
    }
    const versions = variedStrings(finding)?.map((text) => text.replace(this.numbers, "[$1]"));
    if (versions === undefined) return [];
    const isWhole = areWhollyKnown(versions);
    const isRoot = finding.shape.length === 0;
    const isPicked = !isRoot && nodesOf(finding).every((node) => typeof node === "string");
    const isNeeded = isWhole ? isRoot : (scrubbing !== "least" || !isPicked) && isPartlySteady(versions, isRoot);
    return [{ versions, needed: isNeeded ? selector : undefined }];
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
  private makesEqual({ rules, scrubs }: Proposal): boolean {
    const renumber = contextual((text, { name }) =>
      text.replace(this.numbers, (found, label: string) => name(label, found)),
    );
    const options = {
      rules: compileRules(
        Object.fromEntries(rules.map(({ selector, replacement }) => [selector, toRedaction(replacement)])),
      ),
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

/** Proposes options for the series of one call. Throws a `Refusal` if no options would make the values equal. */
export function propose(series: readonly Series[]): Proposal {
  if (series.some(({ samples }) => samples.some(({ format }) => format === "bytes"))) {
    throw new Refusal("its bytes vary, and bytes cannot be redacted: decode them first");
  }
  return new Proposer(series).propose();
}
