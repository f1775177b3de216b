import { TreeComparison } from "../../match/equality/compare";
import { show } from "../../match/messages/show";
import { buildTree } from "../../value/build";
import { preview } from "../../value/preview";
import { printTree } from "../../value/print";
import { isContainer, type Node } from "../../value/tree";
import type { DeclarationSite } from "../place";
import type { Expectation } from "./exercise";
import { verifyAnswer, type Want } from "./wanted";

/** An expression that is read before and after the subject. */
export interface Probe {
  place: DeclarationSite;
  name(): string;
  run(): unknown;
}

/** What `from`, `to`, `by` and `soThat` have added to a `change`. */
export interface Terms {
  from?: Want;
  to?: Want;
  by?: Want;
  soThat?: { place: DeclarationSite; name(): string; run(before: unknown, after: unknown): unknown };
}

/** A value with its tree and text, which keep its state even if the subject then changes it in place. */
interface Reading {
  value: unknown;
  tree: Node;
  text: string;
}

function readingOf(value: unknown, place: DeclarationSite): Reading {
  return place.guard(() => {
    const tree = buildTree(value);
    return { value, tree, text: printTree(tree, "debug", { maxSize: Infinity, lenient: true }) };
  });
}

const readProbe = async ({ run, place }: Probe): Promise<Reading> => readingOf(await run(), place);

/**
 * Compares the texts, which catches a change in place, and then as `eq` does, which catches values that print alike.
 */
function readingsDiffer(before: Reading, after: Reading, place: DeclarationSite): boolean {
  if (before.text !== after.text) return true;
  const comparison = new TreeComparison(() => undefined, Infinity);
  comparison.compare(before.tree, after.tree);
  const [first] = comparison.differences;
  if (first?.miss && comparison.isUndecided) {
    const reasons = first.miss.explain().flatMap(({ notes = [] }) => notes);
    throw place.usage(`it cannot be told whether the value changed: ${reasons.join("; ")}`);
  }
  return first !== undefined;
}

function numericChange(before: unknown, after: unknown, probe: Probe): unknown {
  if (typeof before === "number" && typeof after === "number") return after - before;
  if (typeof before === "bigint" && typeof after === "bigint") return after - before;
  throw probe.place.usage(`by needs numbers, but ${probe.name()} was ${show(before)} and then ${show(after)}`);
}

export function change(probe: Probe, terms: Terms): Expectation {
  const { place } = probe;
  async function compare(before: Reading, after: Reading, soThat: NonNullable<Terms["soThat"]>): Promise<void> {
    if (before.text !== readingOf(before.value, place).text) {
      throw place.usage(
        `${probe.name()} was changed in place, so soThat has no earlier value: let change return a copy`,
      );
    }
    const values = [before.value, after.value] as const;
    await verifyAnswer(soThat.run(...values), soThat.name(), [...values], soThat.place);
  }
  return {
    describe() {
      const parts = (["from", "to", "by"] as const).flatMap((word) =>
        terms[word] ? `${word} ${terms[word].brief()}` : [],
      );
      return ["change", probe.name(), ...parts, ...(terms.soThat ? [`so that ${terms.soThat.name()}`] : [])].join(" ");
    },
    async start(attempt) {
      const { from, to, by, soThat } = terms;
      const before = await readProbe(probe);
      await attempt(() => from?.verify(before.value, `${probe.name()} before`));
      return async () => {
        const after = await readProbe(probe);
        if (!by && !soThat && !readingsDiffer(before, after, place)) {
          const summary = `expected ${probe.name()} to change, but it is still ${preview(after.tree)}`;
          throw place.error({ kind: "assertion", summary });
        }
        await attempt(() => to?.verify(after.value, `${probe.name()} after`));
        await attempt(() =>
          by?.verify(numericChange(before.value, after.value, probe), `the change in ${probe.name()}`),
        );
        await attempt(() => soThat && compare(before, after, soThat));
      };
    },
  };
}

export function notChange(probe: Probe): Expectation {
  return {
    describe: () => `not change ${probe.name()}`,
    async start() {
      const before = await readProbe(probe);
      return async () => {
        const after = await readProbe(probe);
        if (!readingsDiffer(before, after, probe.place)) return;
        const diff =
          isContainer(before.tree) && before.text !== after.text ? { old: before.text, new: after.text } : undefined;
        const how = diff ? "" : `, but it went from ${preview(before.tree)} to ${preview(after.tree)}`;
        throw probe.place.error({
          kind: "assertion",
          summary: `expected ${probe.name()} not to change${how}`,
          details: { diff },
        });
      };
    },
  };
}
