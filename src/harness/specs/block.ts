import { Refusal } from "../../base/refusal";
import { isThenable } from "../../base/thenable";
import { abandon } from "../../match/messages/show";
import { previewArgument } from "../../value/arguments";
import type { Cleanup } from "../fixtures/cleanups";
import type { Definition } from "../fixtures/definition";
import type { DeclarationSite } from "../place";
import type { VariableBinding } from "./binding";
import type { SpecRun } from "./run";

export interface SpecHook {
  place: DeclarationSite;
  run(cleanup: Cleanup): unknown;
}

export interface SpecTest {
  place: DeclarationSite;
  mode?: "only" | "skip";
  /** Called once the spec is complete. Throws a `Refusal` for an invalid test. */
  name(): string;
  perform(run: SpecRun): Promise<void>;
}

/** The whole spec, a subject's block or a `when`. */
export class SpecBlock {
  readonly fixtures: Array<[VariableBinding, Definition]> = [];
  readonly before: SpecHook[] = [];
  readonly after: SpecHook[] = [];
  readonly children: Array<SpecBlock | SpecTest> = [];

  constructor(
    readonly name: string,
    readonly place: DeclarationSite,
    readonly overrides: readonly VariableBinding[] = [],
  ) {}
}

/** Calls a block that declares tests. It must not be async, since tests declared after an `await` would be lost. */
export function declare<Args extends unknown[]>(body: (...args: Args) => unknown, ...args: Args): void {
  if (typeof body !== "function") throw new Refusal(`the block must be a function, not ${previewArgument(body)}`);
  const result = body(...args);
  if (!isThenable(result)) return;
  abandon(result);
  throw new Refusal("a block only declares tests, so it cannot be async: await in a subject, a variable or a hook");
}

/**
 * A spec while it is being declared. It is complete before the runner gets any test, so declarations can be in any
 * order.
 */
export class Outline {
  private readonly open: SpecBlock[] = [];
  /** The subjects for which no `to` has been written yet. */
  readonly untested = new Set<DeclarationSite>();

  /** The block that a declaration belongs to. */
  get current(): SpecBlock {
    const block = this.open.at(-1);
    if (block !== undefined) return block;
    throw new Refusal(
      "this spec is complete: declare things directly in its blocks, not in a test or the runner's describe",
    );
  }

  fill<Args extends unknown[]>(block: SpecBlock, body: (...args: Args) => unknown, ...args: Args): void {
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

  nest<Args extends unknown[]>(block: SpecBlock, body: (...args: Args) => unknown, ...args: Args): void {
    this.current.children.push(block);
    this.fill(block, body, ...args);
  }
}
