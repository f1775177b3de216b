// Makes a suite from a seed. Its tests read `word` from value.js: with "old" they pass, and with "new" some differ or fail.
import fc from "fast-check";
import { imports, type Runner } from "../../test/runners/suite";

/** What the word "new" brings. One failure hides any other in the exit code, so `lone` has exactly one fault. */
export const TEMPERS = ["differences", "everything", "lone", "green"] as const;
export type Temper = (typeof TEMPERS)[number];

const IS_NEW = 'word === "new"';

class Generator {
  private readonly numbers: number[];
  private titles = 0;
  /** How many more differences and failures may be written. */
  private readonly left: { differences: number; failures: number };
  /** Both projects would rewrite one literal at once under `-u`, so a suite with projects changes none. */
  readonly hasProjects: boolean;

  constructor(
    private readonly runner: Runner,
    seed: number,
    temper: Temper,
  ) {
    this.numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 2000 });
    const lone = this.below(2);
    this.left = {
      differences: { differences: Infinity, everything: Infinity, lone, green: 0 }[temper],
      failures: { differences: 0, everything: Infinity, lone: 1 - lone, green: 0 }[temper],
    };
    this.hasProjects = this.below(3) === 0;
  }

  private below(limit: number): number {
    return (this.numbers.pop() as number) % limit;
  }

  private pick<T>(choices: Array<T | false>): T {
    const open = choices.filter((choice) => choice !== false);
    return open[this.below(open.length)] as T;
  }

  private several(most: number, make: () => string, separator = "\n"): string {
    return Array.from({ length: 1 + this.below(most) }, make).join(separator);
  }

  /** Whether to write a fault here. */
  private spend(kind: "differences" | "failures", odds: number): boolean {
    const isSpent = this.left[kind] > 0 && this.below(odds) === 0;
    if (isSpent) this.left[kind]--;
    return isSpent;
  }

  private title(): string {
    return `"t${++this.titles}"`;
  }

  /** A literal in a hook that runs many times, or in a table, would be written more than once by Jest's `-u`. */
  private snapshot({ literals = true, entries = true } = {}): string {
    const differs = this.spend("differences", 2);
    const id = this.below(1000);
    const value = differs ? this.pick([`word + ${id}`, `{ word, id: ${id} }`]) : `${id}`;
    const mayRewrite = literals && !(differs && this.hasProjects);
    if (!entries && !mayRewrite) return "";
    const call = this.pick([
      entries && `expect(${value}).toMatchSnapshot();`,
      entries && `expect(${value}).toMatchSnapshot("hint");`,
      entries && `expect({ at: Math.random(), value: ${value} }).toMatchSnapshot({ at: expect.any(Number) });`,
      entries && `expect(() => { throw new Error(JSON.stringify(${value})); }).toThrowErrorMatchingSnapshot();`,
      mayRewrite &&
        (differs
          ? `expect(word).toMatchInlineSnapshot(\`"old"\`);`
          : `expect(${id}).toMatchInlineSnapshot(\`${id}\`);`),
    ]);
    if (!differs || call.includes("Inline")) return call;
    return this.pick([call, call, `if (${IS_NEW}) ${call}`, `if (!(${IS_NEW})) ${call}`]);
  }

  private failure(): string {
    return `if (${IS_NEW}) ${this.pick([
      'throw new Error("broken");',
      "expect(1).toBe(2);",
      'expect({ id: "x" }).toMatchSnapshot({ id: expect.any(Number) });',
      "expect.assertions(99);",
    ])}`;
  }

  private body(options = {}): string {
    return this.several(3, () => this.snapshot(options), " ");
  }

  private test(hasRetries: boolean): string {
    const [title, isJest] = [this.title(), this.runner === "jest"];
    if (this.spend("failures", 5)) return `test(${title}, () => { ${this.body()} ${this.failure()} });`;
    const tries = `tries${this.titles}`;
    return this.pick([
      () => `test(${title}, () => { ${this.body()} });`,
      () => `test(${title}, async () => { await 0; ${this.body()} });`,
      () => `test(${title}, () => { ${this.body()} });\ntest(${title}, () => { ${this.body()} });`,
      () => `test.each([1, 2])(${title}, () => { ${this.body({ literals: false })} });`,
      () => `test.skip(${title}, () => { expect(word).toMatchSnapshot(); });`,
      !isJest && (() => `withFixture(${title}, () => { ${this.body()} });`),
      !isJest && (() => `test.concurrent(${title}, async ({ expect }) => { await 0; ${this.body()} });`),
      hasRetries &&
        (() =>
          `let ${tries} = 0;\ntest(${title}, () => { const isReady = settled || ${tries}++ > 0; ${this.body()} expect(isReady).toBe(true); });`),
      hasRetries &&
        (() =>
          `let ${tries} = 0;\ntest(${title}, () => { expect(settled || ${tries}++ > 0 ? "ready" : "loading").toMatchSnapshot(); });`),
    ])();
  }

  private hook(hasRetries: boolean): string {
    const name = this.pick(["beforeEach", "afterEach", "beforeAll", "afterAll"]);
    if (this.spend("failures", 4)) {
      const isSilent = this.runner === "jest" && name === "afterAll" && !hasRetries;
      const check = 'expect({ id: "x" }).toMatchInlineSnapshot({ id: expect.any(Number) }, `{}`);';
      return `${name}(() => { if (${IS_NEW}) ${isSilent ? check : 'throw new Error("broken");'} });`;
    }
    if (name.endsWith("Each")) return `${name}(() => { ${this.snapshot({ literals: false })} });`;
    // Vitest takes no snapshot outside a test. Jest gives its failure to the next test, and forgets it at a retry.
    return this.runner === "jest" && !hasRetries ? `${name}(() => { ${this.snapshot()} });` : "";
  }

  private block(hasRetries: boolean): string {
    const options = hasRetries && this.runner === "vitest" ? "{ retry: 2 }, " : "";
    const members = [this.hook(hasRetries), this.several(4, () => this.test(hasRetries))];
    return `describe(${this.title()}, ${options}() => {\n${members.join("\n")}\n});`;
  }

  testFile(): string {
    const hasRetries = this.below(2) === 0;
    const start =
      this.runner === "jest"
        ? [hasRetries ? "jest.retryTimes(2);" : ""]
        : [
            'import { afterAll, afterEach, beforeAll, beforeEach } from "vitest";',
            `const first = [async ({}, use) => { ${this.snapshot({ literals: false })} await use(1); }, { auto: true }];`,
            "const withFixture = test.extend({ first });",
          ];
    const loading = this.spend("failures", 8) ? `if (${IS_NEW}) throw new Error("at import");` : "";
    const blocks = this.several(3, () => this.block(hasRetries));
    // It stands last and outside the blocks, since `-u` does not store the snapshots of its hooks.
    const failing = `test.${this.runner === "jest" ? "failing" : "fails"}("known", () => { throw new Error("known"); });`;
    return `${imports(this.runner)}${[...start, loading, blocks, failing].join("\n")}\n`;
  }
}

/** `settled` turns the flaky tests off, for `-u`, which would store their first tries. */
export const valuesFile = (word: string, settled: boolean) =>
  `Object.assign(globalThis, ${JSON.stringify({ word, settled })});\n`;

export function generatedSuite(runner: Runner, seed: number, temper: Temper): Record<string, string> {
  const generator = new Generator(runner, seed, temper);
  const names = generator.hasProjects ? ["one", "two"] : undefined;
  // Jest 29 would find this repository's Prettier 3, with which it refuses to write a literal.
  const common = { transform: {}, prettierPath: null };
  const jest = { ...common, projects: names?.map((displayName) => ({ displayName, ...common })) };
  const test = { projects: names?.map((name) => ({ test: { name } })) };
  return {
    "package.json": JSON.stringify({ jest }),
    ...(runner === "vitest" ? { "vitest.config.mjs": `export default ${JSON.stringify({ test })};` } : {}),
    ...Object.fromEntries(["a", "b", "c"].map((name) => [`${name}.test.js`, generator.testFile()])),
  };
}
