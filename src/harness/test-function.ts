// Runners read a test function before they call it. Jest, Mocha and node:test wait for `done` if it has a parameter for
// it. Playwright, and Vitest after `test.extend`, parse its source for the fixtures that its first parameter names.

import { Refusal } from "../base/refusal";
import { babel } from "../host/libraries";
import { isGenerator } from "../match/arguments";
import { isRunnerContext } from "./runner-context";

export type AnyFunction = (...args: never[]) => unknown;

/** A runner's `test` or `it`, or one of its forms, such as `test.skip`. */
export type RegisterTest = (name: string, body: () => Promise<void>) => unknown;

/** The function that the user wrote, and how many of its first parameters the wrappers around it fill. */
interface Written {
  body: AnyFunction;
  filled: number;
}

const wrapped = new WeakMap<AnyFunction, Written>();

function writtenFunction(body: AnyFunction, filled: number): Written {
  const inner = wrapped.get(body);
  return inner ? { body: inner.body, filled: inner.filled + filled } : { body, filled };
}

/** How many parameters `body` declares after the first `filled`. */
export function openParameters(body: AnyFunction, filled: number): number {
  const written = writtenFunction(body, filled);
  return Math.max(0, written.body.length - written.filled);
}

/**
 * Refuses a test that would pass before it has finished: a generator, or one that expects `done`. `args` are the
 * runner's.
 */
export function refuseUnfinished(body: AnyFunction, filled: number, args: readonly unknown[]): void {
  refuseGenerator(body, "a test");
  if (openParameters(body, filled) <= args.length || (args.length > 0 && !isRunnerContext(args[0]))) return;
  throw new Refusal(
    "the test's function has a parameter that nothing fills. There is no done callback here: return a promise instead",
  );
}

export function refuseGenerator(body: AnyFunction, subject: string, instead = "use an async function"): void {
  if (!isGenerator(body)) return;
  throw new Refusal(`${subject} cannot be a generator function: ${instead}`);
}

function destructuredNames({ body, filled }: Written): string[] {
  if (body.length <= filled) return [];
  let parsed: ReturnType<ReturnType<typeof babel>["parseExpression"]>;
  try {
    parsed = babel().parseExpression(String(body), { errorRecovery: true, sourceType: "module" });
  } catch {
    return []; // The source of a method or a bound function does not parse by itself.
  }
  const pattern = "params" in parsed ? parsed.params[filled] : undefined;
  if (pattern?.type !== "ObjectPattern") return [];
  return pattern.properties.flatMap((each) => ("key" in each && each.key.type === "Identifier" ? each.key.name : []));
}

/**
 * Makes a function that every runner accepts as an async test. It calls `run`, which must call `body` and supply its
 * first `filled` arguments.
 */
export function testFunction(
  body: AnyFunction,
  filled: number,
  run: (self: unknown, args: unknown[]) => unknown,
): (...args: unknown[]) => Promise<void> {
  const written = writtenFunction(body, filled);
  async function test(this: unknown, ...args: unknown[]): Promise<void> {
    await run(this, args);
  }
  wrapped.set(test, written);
  return Object.defineProperty(test, "toString", {
    value: (): string => `async ({ ${destructuredNames(written).join(", ")} }) => {}`,
  });
}

/** Hands out each name once, numbering the repeats: AVA and Playwright refuse two tests of one name. */
export function uniqueNames(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    let [unique, count] = [name, counts.get(name) ?? 1];
    while (counts.has(unique)) unique = `${name} (${++count})`;
    counts.set(name, count).set(unique, unique === name ? count : 1);
    return unique;
  };
}
