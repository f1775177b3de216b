import { Refusal, reasonOf } from "../../base/refusal";
import { mustBeAwaited } from "../../failure/awaited";
import { env } from "../../host/env";
import { withScope } from "../../snapshot/settings/scope";
import { isPlainObject } from "../../value/kinds/object";
import { causedBy } from "../errors";
import { DeclarationSite } from "../place";
import { type AnyFunction, refuseGenerator } from "../test-function";
import { arbitraryOf } from "./arbitraries";
import { conclude, type Search } from "./conclude";
import { fastCheck } from "./fast-check";
import { type PropertyOptions, propertySettings } from "./settings";
import type { Inputs, Source } from "./strategy";
import { Trials } from "./trials";

const NO_SNAPSHOTS =
  "a snapshot cannot be asserted inside a property: it holds one value, and a property is tried with many. " +
  "Use check there, or take a snapshot of the results for a few fixed inputs";

type ForAllResult<Result> = [Extract<Result, PromiseLike<unknown>>] extends [never] ? undefined : Promise<void>;

const isOptions = (value: unknown): boolean => isPlainObject(value) && !("generate" in value) && !("shrink" in value);

function splitArguments(all: unknown[]): {
  sources: unknown[];
  body: AnyFunction;
  options: PropertyOptions | undefined;
} {
  const at = all.findLastIndex((each) => typeof each === "function");
  const [before, after] = [all.slice(0, Math.max(at, 0)), all.slice(at + 1)];
  const [sources, options] = [before.filter((each) => !isOptions(each)), [...before.filter(isOptions), ...after]];
  if (sources.length === 0 || options.length > 1) {
    throw new Refusal(
      "forAll takes arbitraries, a function and then any options: forAll(fc.nat(), (n) => …, { runs: 500 })",
    );
  }
  const body = all[at] as AnyFunction;
  refuseGenerator(body, "a property");
  if (body.length > sources.length)
    throw new Refusal(`the function has ${body.length} parameters, but forAll got arbitraries for ${sources.length}`);
  return { sources, body, options: options[0] as PropertyOptions | undefined };
}

function searchCounterexample(all: unknown[], place: DeclarationSite): Promise<void> | undefined {
  const { sources, body, options } = splitArguments(all);
  const settings = propertySettings(options, env);
  const fc = fastCheck();
  const inputs = fc.tuple(...sources.map((source) => arbitraryOf(fc, source)));
  const { runs, seed, path } = settings;
  // Globally configured examples are turned off: they would shift the runs, so a replay path would give another input.
  const parameters = { numRuns: runs, seed, path, examples: [], markInterruptAsFailure: true };
  const trials = new Trials(fc, body);
  function noInput(cause: unknown): never {
    if (cause instanceof Refusal) throw place.usage(cause.message);
    if (path !== undefined && reasonOf(cause).startsWith("Unable to replay")) {
      throw place.usage("the option path no longer fits the arbitraries: remove it");
    }
    const failed = trials.last ? `\nthe property had failed with: ${trials.last.input()}` : "";
    throw causedBy(cause, { kind: "property", summary: `making an input failed, with seed ${seed}${failed}` }, place);
  }
  function searchSync(): Search {
    try {
      return fc.check(fc.property(inputs, trials.runSync), parameters);
    } catch (cause) {
      return noInput(cause);
    }
  }
  if (body.constructor?.name !== "AsyncFunction") {
    const run = searchSync();
    if (!trials.isAsync) return void conclude(run, trials, settings, place);
  }
  const searchAsync = async (): Promise<Search> => fc.check(fc.asyncProperty(inputs, trials.runAsync), parameters);
  const verdict = searchAsync().then((run) => conclude(run, trials, settings, place), noInput);
  return mustBeAwaited(verdict, "forAll", place);
}

/**
 * Tries a function with generated inputs, and shrinks the first one for which it throws or returns `false`. If the
 * function is async, await the result.
 *
 * @example
 * forAll(fc.array(fc.integer()), (list) => check(sort(list)).satisfies(isSorted()));
 * await forAll(fc.string(), async (text) => (await echo(text)) === text, { runs: 20 });
 */
export function forAll<Sources extends [Source, ...Source[]], Result>(
  ...all: [...sources: Sources, body: (...inputs: Inputs<Sources>) => Result]
): ForAllResult<Result>;
/** The same, with options. */
export function forAll<Sources extends [Source, ...Source[]], Result>(
  ...all: [...sources: Sources, body: (...inputs: Inputs<Sources>) => Result, options: PropertyOptions]
): ForAllResult<Result>;
/** The same, with the options first. */
export function forAll<Sources extends [Source, ...Source[]], Result>(
  options: PropertyOptions,
  ...all: [...sources: Sources, body: (...inputs: Inputs<Sources>) => Result]
): ForAllResult<Result>;
/** The same, with the options before the function. */
export function forAll<Sources extends [Source, ...Source[]], Result>(
  ...all: [...sources: Sources, options: PropertyOptions, body: (...inputs: Inputs<Sources>) => Result]
): ForAllResult<Result>;
export function forAll(...all: unknown[]): Promise<void> | undefined {
  const place = new DeclarationSite(forAll);
  return place.guard(() => withScope({ forbidden: NO_SNAPSHOTS }, () => searchCounterexample(all, place)));
}
