// Test files made at random from a model, and edited at random. The model knows which call is which.
import fc from "fast-check";

export interface Step {
  /** Its value holds this number, which no other call has. */
  id: number;
  /** How the call gets the number. With `variable` and `counter` many calls read alike. */
  feed: "argument" | "variable" | "counter";
  shape: number;
  literal: "none" | "stale" | "right" | "edited";
  remark: string;
}

interface Case {
  title: string;
  steps: Step[];
  /** Code that is no call. */
  extra: string;
}

export interface Model {
  cases: Case[];
  head: string;
  unit: string;
  lineEnding: string;
  semicolon: string;
  quote: string;
  bom: boolean;
}

export type Random = (below: number) => number;

export function seeded(seed: number): Random {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 500 });
  let next = 0;
  return (below) => numbers[next++ % numbers.length] % below;
}

const pick = <T>(random: Random, all: readonly T[]) => all[random(all.length)];

/** `@` is the value, `§` the place of the literal. */
const SHAPES = [
  "assertInlineSnapshot(@§)",
  "assertInlineSnapshot(@§)",
  "assertInlineSnapshot /* é𝒳 */ (@§ /* , `x` */)",
  "assertInlineSnapshot(\n\t\t@§, // )\n\t)",
  "globalThis\n\t\t.assertInlineSnapshot(@, {}§)",
  "inlineSnapshot(§).assert(@)",
  "check(@)\n\t\t.matchesInlineSnapshot(§)",
];
const REMARKS = ["", "", "/* 名𝒴 */ ", "// assertInlineSnapshot(v)\n\t", "/* `\n ` */ "];
const ENDINGS = ["", "\n  ` ${x} \\\n\n", " é𝒳\r\n\tend "];

export const textOf = (id: number) => `<${id}>${ENDINGS[id % ENDINGS.length]}`;

function step(random: Random, id: number, shapes: number[]): Step {
  return {
    id,
    feed: pick(random, ["argument", "variable", "variable", "counter"] as const),
    shape: pick(random, shapes),
    literal: pick(random, ["none", "none", "stale", "right"] as const),
    remark: pick(random, REMARKS),
  };
}

function layout(random: Random) {
  return {
    unit: pick(random, ["  ", "    ", "\t"]),
    lineEnding: pick(random, ["\n", "\n", "\r\n"]),
    semicolon: pick(random, [";", ""]),
    quote: pick(random, ['"', "'"]),
    bom: random(4) === 0,
  };
}

export function generate(random: Random): Model {
  let id = 0;
  const shapes = [random(SHAPES.length), random(SHAPES.length)].slice(random(2));
  const cases = Array.from({ length: 1 + random(4) }, (_, index) => ({
    title: random(5) === 0 ? "same" : `case ${index}`,
    steps: Array.from({ length: 1 + random(3) }, () => step(random, id++, shapes)),
    extra: "",
  }));
  return { cases, head: "", ...layout(random) };
}

/** The file as text, between which stands each call's literal with the comma before it, if it has one. */
export function render(model: Model, counted: number[]): Array<string | { step: Step; comma: string; old: string }> {
  const { unit, lineEnding, semicolon, quote } = model;
  const styled = (text: string) =>
    text.replaceAll("\t", unit).replaceAll("\n", lineEnding).replaceAll(";", semicolon).replaceAll('"', quote);
  const slotsOf = (step: Step) => {
    const value = { argument: `text(${step.id})`, variable: "text(v)", counter: "text(ids.shift())" }[step.feed];
    const [before, after] = SHAPES[step.shape].replace("@", value).split("§");
    const literal = { none: "", stale: '"old"', edited: '"by hand"', right: JSON.stringify(textOf(step.id)) }[
      step.literal
    ];
    const comma = before.endsWith("(") ? "" : ", ";
    return [
      styled(`${step.feed === "variable" ? `\tv = ${step.id};\n` : ""}\t${step.remark}${before}`),
      { step, comma, old: literal && comma + literal },
      styled(`${after};\n`),
    ];
  };
  return [
    `${model.bom ? "\ufeff" : ""}${styled(`${model.head}let v;\nconst ids = [${counted}];\n`)}`,
    `const text = (id) => "<" + id + ">" + ${JSON.stringify(ENDINGS)}[id % ${ENDINGS.length}];${lineEnding}`,
    ...model.cases.flatMap(({ title, steps, extra }) => [
      styled(`test("${title}", () => {\n${extra}`),
      ...steps.flatMap(slotsOf),
      styled("});\n"),
    ]),
  ];
}

export const stepsOf = (model: Model) => model.cases.flatMap(({ steps }) => steps);

function swap<T>(random: Random, all: T[], allowed = (_a: T, _b: T) => true) {
  const [a, b] = [random(all.length), random(all.length)];
  if (allowed(all[a], all[b])) [all[a], all[b]] = [all[b], all[a]];
}

type Edit = (model: Model, random: Random, fresh: number) => void;

/** After these every patch must land. */
export const HARMLESS: Edit[] = [
  (model) => (model.head += "// one\n\n/* two */\n"),
  (model, _, fresh) => (model.head += `const added${fresh} = 1;\n`),
  (model, random) => Object.assign(model, layout(random)),
  (model, random) => (pick(random, stepsOf(model)).remark = pick(random, REMARKS)),
  (model, random, fresh) => {
    const steps = [{ ...pick(random, stepsOf(model)), id: fresh, feed: "variable" as const }];
    model.cases.splice(random(2) * model.cases.length, 0, { title: `new ${fresh}`, steps, extra: "" });
  },
];

/**
 * After these a patch may be refused. Left out is what no one could tell from an edit of the input: a call that goes
 * while an equal one comes, or equal calls that trade places with nothing else to tell them apart.
 */
export function riskyEdits(random: Random): Edit[] {
  const shared: Edit[] = [
    (model, random) => (pick(random, stepsOf(model)).literal = "edited"),
    (model, random, fresh) => (pick(random, model.cases).extra += `\tv = ${fresh};\n`),
  ];
  const rename: Edit = (model, random, fresh) => (pick(random, model.cases).title = `renamed ${fresh}`);
  const swapCases: Edit = (model, random) =>
    swap(random, model.cases, (a, b) => a.title !== "same" && b.title !== "same");
  const adding: Edit[] = [
    (model, random, fresh) => {
      const { steps } = pick(random, model.cases);
      steps.splice(random(steps.length + 1), 0, { ...pick(random, steps), id: fresh });
    },
    (model, random, fresh) => {
      const copy = structuredClone(pick(random, model.cases));
      for (const [index, step] of copy.steps.entries()) step.id = fresh + index;
      model.cases.splice(random(model.cases.length + 1), 0, {
        ...copy,
        title: `copy ${fresh}`,
        extra: `\tv = ${fresh};\n`,
      });
    },
  ];
  const removing: Edit[] = [
    (model, random) => {
      const { steps } = pick(random, model.cases);
      if (steps.length > 1) steps.splice(random(steps.length), 1);
    },
    (model, random) => {
      if (model.cases.length === 1) return;
      const [gone] = model.cases.splice(random(model.cases.length), 1);
      // As when tests are numbered again.
      const heir = pick(random, model.cases);
      if (random(2) === 0 && gone.steps.every(({ feed }) => feed !== "counter")) heir.title = gone.title;
    },
  ];
  const swapSteps: Edit = (model, random) =>
    swap(random, pick(random, model.cases).steps, (a, b) => a.feed !== "counter" && b.feed !== "counter");
  return [...shared, rename, swapCases, swapSteps, ...(random(2) === 0 ? adding : removing)];
}
