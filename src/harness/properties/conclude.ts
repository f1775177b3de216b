import type { RunDetails } from "fast-check";
import type { Failure } from "../../failure/failure";
import { plural } from "../../failure/visible";
import { previewArgument } from "../../value/arguments";
import { causedBy } from "../errors";
import type { DeclarationSite } from "../place";
import type { PropertySettings } from "./settings";
import { MOST_SHRINK_TRIES, type Trials } from "./trials";

/** @internal */
export type Search = RunDetails<[unknown[]]>;

const LONGEST_PATH = 200;

function howToReplay(seed: number, path: string | null): string {
  const options =
    path !== null && path.length <= LONGEST_PATH ? `{ seed: ${seed}, path: "${path}" }` : `{ seed: ${seed} }`;
  return `to replay it, set TB_SEED=${seed} or give forAll the options ${options}`;
}

/** @internal Throws unless the property held for every input, and there were enough of them. */
export function conclude(run: Search, trials: Trials, { seed }: PropertySettings, place: DeclarationSite): void {
  const { first, last, passedOn } = trials;
  if (passedOn) throw passedOn;
  if (first && last) {
    const { outcome } = last;
    const lines = [
      `property failed on run ${run.numRuns}`,
      ` first input: ${first.input()}`,
      `shrunk input: ${last.input()}`,
      ...("returned" in outcome ? [`    returned: ${previewArgument(outcome.returned)}`] : []),
    ];
    const notes = [
      ...(trials.shrinkTries > MOST_SHRINK_TRIES
        ? [`shrinking was stopped after ${plural(MOST_SHRINK_TRIES, "try", "tries")}`]
        : []),
      ...(last.wasChanged() ? ["the function changes its input, which hinders shrinking: let it work on a copy"] : []),
    ];
    const failure: Failure = {
      kind: "property",
      summary: lines.join("\n"),
      details: {
        property: { seed, path: run.counterexamplePath ?? "", first: first.input(), shrunk: last.input() },
        notes,
        next: howToReplay(seed, run.counterexamplePath),
      },
    };
    throw "error" in outcome ? causedBy(outcome.error, failure, place) : place.error(failure);
  }
  if (!run.failed && run.numRuns > 0) return;
  const summary = run.interrupted
    ? "property was interrupted before it had been tried with every input"
    : run.counterexample !== null
      ? `property failed by a limit of fast-check's on the input ${previewArgument(run.counterexample)}`
      : run.numSkips > 0
        ? `property gave up after ${plural(run.numRuns, "run")}: fc.pre turned down ${plural(run.numSkips, "input")}. ` +
          "Generate inputs that meet the condition instead"
        : "property was tried with no input: its path no longer fits its arbitraries, so remove that option";
  throw place.error({ kind: "property", summary, cause: run.errorInstance ?? undefined });
}
