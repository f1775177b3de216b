// The expectations that can follow `to`, except those in change.ts.

import { Refusal } from "../../base/refusal";
import { isMatcher } from "../../failure/matcher";
import { dismiss, TestError } from "../../failure/test-error";
import { util } from "../../host/builtins";
import { show } from "../../match/messages/show";
import { toErrorRule } from "../../match/rules/error-rule";
import type { SnapshotOptions } from "../../snapshot/settings/options";
import type { Snapshot } from "../../snapshot/snapshot-values";
import { describeFunction, isSnapshot } from "../names";
import type { DeclarationSite } from "../place";
import { bindingOf } from "./binding";
import type { Expectation, SpecSubject } from "./exercise";
import { verifyAnswer, wantOf } from "./wanted";

/** The call of one word. */
export interface ExpectationCall {
  place: DeclarationSite;
  subject: SpecSubject;
  args: unknown[];
}

/** Checks that `word` was given a function, and returns it with a name for messages. */
export function functionArgument(
  work: unknown,
  place: DeclarationSite,
  word: string,
): { place: DeclarationSite; name(): string; run(...args: unknown[]): unknown } {
  if (typeof work !== "function") throw new Refusal(`${word} takes a function, to call in the test, not ${show(work)}`);
  return { place, name: () => describeFunction(work as () => unknown, place, word), run: (...args) => work(...args) };
}

function ofResult(describe: () => string, verify: (value: unknown) => unknown): Expectation {
  return { needs: "return", describe, start: () => (result) => verify((result as { value: unknown }).value) };
}

export function be({ place, subject, args }: ExpectationCall): Expectation {
  const want = wantOf(args[0], place);
  return ofResult(
    () => `be ${want.brief()}`,
    (value) => want.verify(value, subject.name()),
  );
}

export function satisfy(call: ExpectationCall): Expectation {
  const { place, subject, args } = call;
  if (isMatcher(args[0]) || util.types.isRegExp(args[0])) return be(call);
  const isVariable = bindingOf(args[0]) !== undefined;
  const { name, run } = functionArgument(args[0], place, "satisfy");
  async function verify(value: unknown): Promise<void> {
    const condition = isVariable ? await run() : run;
    if (typeof condition === "function") return verifyAnswer(condition(value), name(), [value], place);
    return wantOf(condition, place).verify(value, subject.name());
  }
  return ofResult(() => `satisfy ${name()}`, verify);
}

export function have({ place, args: [part, expected] }: ExpectationCall): Expectation {
  function field(value: unknown): unknown {
    // A misspelt key must not pass as undefined.
    if (value !== null && value !== undefined && (part as PropertyKey) in Object(value))
      return Object(value)[part as PropertyKey];
    throw place.error({ kind: "assertion", summary: `expected a field ${show(part)} in ${show(value)}` });
  }
  const isKey = ["string", "number", "symbol"].includes(typeof part);
  const { name, run } = isKey ? { name: () => String(part), run: field } : functionArgument(part, place, "have");
  const want = wantOf(expected, place);
  return ofResult(
    () => `have ${name()} ${want.describe()}`,
    async (value) => want.verify(await run(value), name()),
  );
}

export function make({ place, args: [probe, expected] }: ExpectationCall): Expectation {
  const { name, run } = functionArgument(probe, place, "make");
  const want = wantOf(expected, place);
  return {
    describe: () => `make ${name()} ${want.describe()}`,
    start: () => async () => want.verify(await run(), name()),
  };
}

export function throwing({ place, subject, args }: ExpectationCall): Expectation {
  const want = args.length === 0 ? undefined : wantOf(args[0], place, toErrorRule);
  return {
    needs: "throw",
    describe: () => (want ? `throw ${want.brief()}` : "throw"),
    start: () => (result) => {
      if ("value" in result) {
        const summary = `expected ${subject.name()} to throw, but it returned ${show(result.value)}`;
        throw place.error({ kind: "assertion", summary });
      }
      const { error } = result;
      // A failed assertion inside the subject must not satisfy a bare `throw()`.
      if (error instanceof TestError && (want === undefined || error.kind === "usage")) throw error;
      dismiss(error);
      return want?.verify(error, `the error of ${subject.name()}`);
    },
  };
}

export const notThrow = (): Expectation =>
  ofResult(
    () => "not throw",
    () => {},
  );

export function matchSnapshot({ args: [snapshot, options] }: ExpectationCall): Expectation {
  if (!isSnapshot(snapshot)) {
    throw new Refusal(
      `matchSnapshot takes inlineSnapshot(), namedSnapshot(name) or fileSnapshot(path), not ${show(snapshot)}`,
    );
  }
  return ofResult(
    () => "match its snapshot",
    (value) => (snapshot as Snapshot).assert(value, options as SnapshotOptions),
  );
}
