import { Refusal, reasonOf } from "../base/refusal";

/** A rewrite for every string, key and date of a value. */
export type Scrubber = (text: string) => string;

/** Returns the placeholder, such as `[id-1]`, for a numbered value. */
export type Namer = (label: string, identity: string) => string;

export interface ScrubContext {
  name: Namer;
  /** The package root of the test file. */
  root: string;
}

type ContextualRewrite = (text: string, context: ScrubContext) => string;

/** An error in a scrubber. Its message is not scrubbed, since that would run the failing scrubber again. */
export class ScrubberFailure extends Refusal {}

const IN_CONTEXT = Symbol.for("test-better.scrubber");

/** Numbers values in the order in which they are first named. */
export class Numbering {
  private readonly labels = new Map<string, Map<string, number>>();

  readonly name: Namer = (label, identity) => {
    const numbers = this.labels.get(label) ?? new Map<string, number>();
    this.labels.set(label, numbers);
    if (!numbers.has(identity)) numbers.set(identity, numbers.size + 1);
    return `[${label}-${numbers.get(identity)}]`;
  };

  numberOf(label: string, identity: string): number | undefined {
    return this.labels.get(label)?.get(identity);
  }
}

/**
 * Makes a scrubber that needs its snapshot's context. Called as a plain function, it numbers each string on its own.
 */
export function contextual(rewrite: ContextualRewrite): Scrubber {
  const alone: Scrubber = (text) => rewrite(text, { name: new Numbering().name, root: process.cwd() });
  return Object.assign(alone, { [IN_CONTEXT]: rewrite });
}

export function runScrubbers(scrubbers: readonly Scrubber[], text: string, context: ScrubContext): string {
  let result: unknown = text;
  for (const scrubber of scrubbers) {
    const inContext = (scrubber as { [IN_CONTEXT]?: ContextualRewrite })[IN_CONTEXT];
    try {
      result = inContext ? inContext(result as string, context) : scrubber(result as string);
    } catch (cause) {
      throw new ScrubberFailure(`a scrubber threw: ${reasonOf(cause)}`, { cause });
    }
    if (typeof result === "function") {
      throw new ScrubberFailure("a scrubber returned a function: call it, as in scrub: [scrub.uuids()]");
    }
    if (typeof result !== "string") throw new ScrubberFailure(`a scrubber must return a string, not ${typeof result}`);
  }
  return result as string;
}
