import { Refusal } from "../../base/refusal";
import { TestError } from "../../failure/test-error";
import { isSkip } from "../../match/messages/foreign-errors";
import { causedBy, raiseAll } from "../errors";
import type { Place } from "../place";
import type { Run } from "./run";

export interface Subject {
  place: Place;
  name(): string;
  run(): unknown;
}

/** What the subject returned or threw. */
export type Result = { value: unknown } | { error: unknown };

/** Throws if an expectation is not met. */
export type Verifier = (result: Result) => unknown;

export interface Expectation {
  /** What the subject has to do for it to be verified. */
  needs?: "return" | "throw";
  /** The words that follow "to" in a test's name. */
  describe(): string;
  /** Runs before the subject. `attempt` records what its work throws, and goes on. */
  start(attempt: (work: () => unknown) => Promise<void>): Verifier | Promise<Verifier>;
}

/** One run of a subject, with all that is expected of it: a test, or a step of a story. */
export class Exercise {
  private readonly expectations: Expectation[] = [];
  private sealed = false;

  constructor(readonly subject: Subject) {}

  get isEmpty(): boolean {
    return this.expectations.length === 0;
  }

  add(expectation: Expectation): void {
    this.checkOpen();
    this.expectations.push(expectation);
    if (this.needs("return") && this.needs("throw")) {
      throw new Refusal("a subject that throws has no result: beside throw, only make, change and notChange can hold");
    }
  }

  /** What is added once the test has been handed to the runner might never be verified. */
  checkOpen(): void {
    if (this.sealed) throw new Refusal("this spec is complete: write expectations directly in its blocks");
  }

  seal(): void {
    this.sealed = true;
  }

  describe(): string {
    return this.expectations.map((each) => each.describe()).join(" and ");
  }

  private needs(outcome: Expectation["needs"]): boolean {
    return this.expectations.some(({ needs }) => needs === outcome);
  }

  /** Throws all that failed. */
  async perform(run: Run, place: Place): Promise<Result> {
    const errors: unknown[] = [];
    const verifiers: Verifier[] = [];
    const attempt = async (work: () => unknown): Promise<void> => {
      try {
        await work();
      } catch (error) {
        errors.push(error);
      }
      if (run.broken) throw run.broken;
    };
    for (const { start } of this.expectations) {
      await attempt(async () => verifiers.push(await start(attempt)));
    }
    const result = await this.runSubject();
    if (run.broken) throw run.broken;
    if ("error" in result && !this.needs("throw")) {
      const { error } = result;
      // A failed assertion explains itself, and a step that expects nothing gets its story's frame.
      const isPlain = error instanceof TestError || this.isEmpty;
      const summary = `expected ${this.subject.name()} not to throw`;
      errors.push(isPlain ? error : causedBy(error, { kind: "assertion", summary }, place));
    } else {
      for (const verify of verifiers) await attempt(() => verify(result));
    }
    raiseAll(errors, place);
    return result;
  }

  private async runSubject(): Promise<Result> {
    const { run } = this.subject;
    try {
      return { value: await run() };
    } catch (error) {
      if (isSkip(error)) throw error;
      return { error };
    }
  }
}
