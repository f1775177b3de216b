import { Refusal } from "../../base/refusal";
import { isThenable } from "../../base/thenable";
import { abandon } from "../../match/messages/show";
import { previewArgument } from "../../value/arguments";
import type { Cleanup } from "../fixtures/cleanups";
import type { Definition } from "../fixtures/definition";
import type { Place } from "../place";
import type { Binding } from "./binding";
import type { Run } from "./run";

export interface Hook {
  place: Place;
  run(cleanup: Cleanup): unknown;
}

export interface Test {
  place: Place;
  mode?: "only" | "skip";
  /** Asked for when the spec is complete. It refuses a test that makes no sense. */
  name(): string;
  perform(run: Run): Promise<void>;
}

/** The whole spec, a subject's block or a `when`. */
export class Block {
  readonly fixtures: Array<[Binding, Definition]> = [];
  readonly before: Hook[] = [];
  readonly after: Hook[] = [];
  readonly children: Array<Block | Test> = [];

  constructor(
    readonly name: string,
    readonly place: Place,
    readonly overrides: readonly Binding[] = [],
  ) {}
}

/** Calls a function that only declares. What it declared after an `await` would never become a test. */
export function declare<Args extends unknown[]>(body: (...args: Args) => unknown, ...args: Args): void {
  if (typeof body !== "function") throw new Refusal(`the block must be a function, not ${previewArgument(body)}`);
  const result = body(...args);
  if (!isThenable(result)) return;
  abandon(result);
  throw new Refusal("a block only declares tests, so it cannot be async: await in a subject, a variable or a hook");
}

/** A spec while it is being declared. All of it is known before the runner sees any, so order does not matter. */
export class Outline {
  private readonly open: Block[] = [];
  /** The subjects for which no `to` has been written yet. */
  readonly untested = new Set<Place>();

  /** The block that a declaration belongs to. */
  get current(): Block {
    const block = this.open.at(-1);
    if (block !== undefined) return block;
    throw new Refusal(
      "this spec is complete: declare things directly in its blocks, not in a test or the runner's describe",
    );
  }

  fill<Args extends unknown[]>(block: Block, body: (...args: Args) => unknown, ...args: Args): void {
    this.open.push(block);
    try {
      declare(body, ...args);
    } finally {
      this.open.pop();
    }
    const [subject] = this.open.length === 0 ? this.untested : [];
    if (subject)
      throw subject.usage("nothing is expected of this subject: go on with .to.be(…) or another expectation");
    if (block.children.length === 0) throw new Refusal(`the block "${block.name}" declares no test`);
  }

  nest<Args extends unknown[]>(block: Block, body: (...args: Args) => unknown, ...args: Args): void {
    this.current.children.push(block);
    this.fill(block, body, ...args);
  }
}
