import { isThenable } from "../../base/thenable";
import { dismiss, TestError } from "../../failure/test-error";
import { isSkip } from "../../match/messages/foreign-errors";
import { buildTree } from "../../value/build";
import { preview } from "../../value/preview";
import { saysNo } from "../errors";
import type { AnyFunction } from "../test-function";
import type { FastCheck } from "./fast-check";

/** A strategy whose values never get simpler would be shrunk for ever. */
export const MOST_SHRINK_TRIES = 100_000;
const INPUT_ROOM = 2000;

export interface Counterexample {
  /** The input as the function got it. */
  input(): string;
  /** Whether the function has changed it since. */
  wasChanged(): boolean;
  /** What the function threw, or else what it returned. */
  outcome: { error: unknown } | { returned: unknown };
}

/** Whether the property held, or the signal by which fast-check skips an input or stops. */
type TrialResult = boolean | Error;

/** @internal The calls of a property's function, with the first and the latest that failed. */
export class Trials {
  first: Counterexample | undefined;
  last: Counterexample | undefined;
  /** An error to rethrow without shrinking: a wrong use of this library, or a runner's skip. */
  passedOn: unknown;
  /** The function has returned a promise. */
  isAsync = false;
  shrinkTries = 0;
  /**
   * The results of the synchronous search, up to the first promise. The asynchronous search replays them, so that the
   * function is not called twice for those inputs.
   */
  private readonly early: Array<TrialResult | Promise<TrialResult>> = [];
  private replayed = 0;

  constructor(
    private readonly fc: FastCheck,
    private readonly body: AnyFunction,
  ) {}

  readonly runSync = (inputs: unknown[]): boolean => {
    const verdict = this.attempt(inputs);
    this.early.push(verdict);
    if (!isThenable(verdict)) return answer(verdict);
    this.isAsync = true;
    throw this.stop();
  };

  readonly runAsync = async (inputs: unknown[]): Promise<boolean> =>
    answer(await (this.early[this.replayed++] ?? this.attempt(inputs)));

  private stop(): Error {
    return new this.fc.PreconditionFailure(true);
  }

  private attempt(inputs: unknown[]): TrialResult | Promise<TrialResult> {
    if (this.first && ++this.shrinkTries > MOST_SHRINK_TRIES) return this.stop();
    const input = this.describe(inputs);
    const wasChanged = (): boolean => this.describe(inputs)() !== input();
    const returned = (value: unknown): TrialResult =>
      !saysNo(value) || this.fail({ input, wasChanged, outcome: { returned: value } });
    const threw = (error: unknown): TrialResult => {
      if (this.fc.PreconditionFailure.isFailure(error)) return error;
      const isMisuse = error instanceof TestError && error.kind === "usage";
      // Once a failure is found, any error during shrinking counts as a failure too, so that it cannot hide the first.
      if (this.first || !(isMisuse || isSkip(error))) return this.fail({ input, wasChanged, outcome: { error } });
      this.passedOn = error;
      return this.stop();
    };
    try {
      const result: unknown = Reflect.apply(this.body, undefined, inputs);
      return isThenable(result) ? Promise.resolve(result).then(returned, threw) : returned(result);
    } catch (error) {
      return threw(error);
    }
  }

  private fail(counterexample: Counterexample): false {
    if ("error" in counterexample.outcome) dismiss(counterexample.outcome.error);
    this.first ??= counterexample;
    this.last = counterexample;
    return false;
  }

  /**
   * Captures the inputs for a message. Data is read before the call, which may change it. fast-check's commands and
   * functions are printed afterwards, since they record what ran.
   */
  private describe(inputs: unknown[]): () => string {
    const parts = inputs.map((value) => {
      if (this.fc.hasCloneMethod(value) || this.fc.hasToStringMethod(value)) return () => this.fc.stringify(value);
      try {
        const tree = buildTree(value, { sortKeys: false });
        return () => preview(tree, INPUT_ROOM);
      } catch {
        return () => "a value too large to show";
      }
    });
    return () => parts.map((part) => part()).join(", ");
  }
}

function answer(verdict: TrialResult): boolean {
  if (typeof verdict === "boolean") return verdict;
  throw verdict;
}
