// From the values that a call had in several runs to the options that make them equal.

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
import { isPartlySteady, nodesOf, recurring, replacementFor, textsOf } from "./replacements";
import { chooseScrubbers, isEven, type VariedText } from "./scrubbers";
import { chooseSelectors, type Need } from "./selectors";
import { type Finding, Variation } from "./variation";

/** One assertion in every run that reached it. Series of one snapshot have the same key. */
export interface Series {
  key: string;
  samples: Sample[];
}

/**
 * What scrubbers are used for: texts that are partly steady; also whole UUIDs, times and the like; or as a last resort only
 * what no selector can pick. A partly steady string then gets a function, which rewrites it alone.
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
    // Selectors say more exactly what varies than scrubbers do, unless they have to count elements.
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
      // Numbers check more than matchers alone do, so they come first; but the references may vary too.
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
    const left = findings.filter((finding) => !texts.get(finding)?.length || !texts.get(finding)?.every(isEven));
    const numbered = numbering ? recurring(left) : new Set<Finding>();
    // Findings that no selector tells apart get one rule, which has to take the values of them all.
    const needs = [...groupBy(left, ({ kind, shape }) => kind + printSelector(shape)).values()].flatMap((alike) =>
      alike.map((finding): Need => ({ finding, replacement: replacementFor(finding, alike, numbered) })),
    );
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

  private variedTexts(finding: Finding, scrubbing: Scrubbing): VariedText[] {
    const selector = printSelector(finding.shape);
    if (finding.keys) {
      const hasOthers = nodesOf(finding).some(
        (node) => isContainer(node) && childrenOf(node).length > (finding.keys?.length ?? 0),
      );
      return finding.keys.map((versions) => ({ versions, needed: hasOthers ? selector : undefined }));
    }
    const versions = textsOf(finding)?.map((text) => text.replace(this.numbers, "[$1]"));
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

/** It refuses, with the reason, where no options would do. */
export function propose(series: readonly Series[]): Proposal {
  if (series.some(({ samples }) => samples.some(({ format }) => format === "bytes"))) {
    throw new Refusal("its bytes vary, and bytes cannot be redacted: decode them first");
  }
  return new Proposer(series).propose();
}
