import { Refusal } from "../../base/refusal";
import { TestError } from "../../failure/test-error";
import { isSkip } from "../../match/messages/foreign-errors";
import { causedBy, raiseAll } from "../errors";
import type { DeclarationSite } from "../place";
import type { SpecRun } from "./run";

export interface SpecSubject {
  place: DeclarationSite;
  name(): string;
  run(): unknown;
}

/** What the subject returned or threw. */
export type SubjectResult = { value: unknown } | { error: unknown };

/** Throws if an expectation is not met. */
export type Verifier = (result: SubjectResult) => unknown;

export interface Expectation {
  /** Whether the subject must return or throw for this expectation to be verified. */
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

  constructor(readonly subject: SpecSubject) {}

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

  /** Throws once the test has been handed to the runner, since an expectation added then might never be verified. */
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

  /** Runs the subject and verifies each expectation. Throws all failures together. */
  async perform(run: SpecRun, place: DeclarationSite): Promise<SubjectResult> {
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
      // Two errors are not wrapped: a failed assertion explains itself, and a story adds context to a step without
      // expectations.
      const isPlain = error instanceof TestError || this.isEmpty;
      const summary = `expected ${this.subject.name()} not to throw`;
      errors.push(isPlain ? error : causedBy(error, { kind: "assertion", summary }, place));
    } else {
      for (const verify of verifiers) await attempt(() => verify(result));
    }
    raiseAll(errors, place);
    return result;
  }

  private async runSubject(): Promise<SubjectResult> {
    const { run } = this.subject;
    try {
      return { value: await run() };
    } catch (error) {
      if (isSkip(error)) throw error;
      return { error };
    }
  }
}
