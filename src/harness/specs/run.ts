import type { AsyncLocalStorage } from "node:async_hooks";
import { Refusal } from "../../base/refusal";
import type { TestError } from "../../failure/test-error";
import { util } from "../../host/builtins";
import { causedBy } from "../errors";
import type { Cleanups } from "../fixtures/cleanups";
import type { VariableBinding } from "./binding";

/** The value of one binding in one test. */
interface VariableCell {
  binding: VariableBinding;
  /** Undefined while the variable's function is still running. */
  result?: { value: unknown } | { error: unknown };
  /** Whether the variable's function, or the promise that it returned, has yet to finish. */
  pending: boolean;
  reads: Set<VariableCell>;
}

// Tests may run concurrently, so a variable finds its test through the async context. `maker` is the cell whose
// function is running.
let storage: AsyncLocalStorage<{ run: SpecRun; maker?: VariableCell }> | undefined;

export const currentRun = (): SpecRun | undefined => storage?.getStore()?.run;

/** The chain of pending cells through which `from` waits for `to`, including both ends. */
function wayBetween(from: VariableCell, to: VariableCell): VariableCell[] | undefined {
  if (from === to) return [to];
  for (const next of from.reads) {
    const rest = next.pending ? wayBetween(next, to) : undefined;
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** The variables of one run of one test. */
export class SpecRun {
  ended = false;
  /** The first failure of a variable. It fails the test even if the subject catches it or is expected to throw. */
  broken: TestError | undefined;
  private readonly cells = new Map<VariableBinding, VariableCell>();

  /** `overrides` are those of the test's blocks, outermost first. */
  constructor(
    private readonly overrides: readonly VariableBinding[],
    private readonly cleanups: Cleanups,
  ) {}

  within<T>(work: () => T, maker?: VariableCell): T {
    storage ??= new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)();
    return storage.run({ run: this, maker }, work);
  }

  provide(binding: VariableBinding, value: unknown): void {
    this.cells.set(binding, { binding, result: { value }, pending: false, reads: new Set() });
  }

  read(declaration: VariableBinding): unknown {
    const overrides = this.overrides.filter(({ replaces }) => replaces?.declaration === declaration);
    return this.readLast([declaration, ...overrides]);
  }

  private readLast(bindings: readonly VariableBinding[]): unknown {
    const binding = bindings.at(-1) as VariableBinding;
    const known = this.cells.get(binding);
    const cell = known ?? { binding, pending: true, reads: new Set() };
    const maker = storage?.getStore()?.maker;
    if (maker?.pending && cell.pending) {
      const cycle = wayBetween(cell, maker);
      if (cycle) throw this.breakWith(cycleError([...cycle, cell]));
      maker.reads.add(cell);
    }
    if (known === undefined) this.make(cell, () => this.readLast(bindings.slice(0, -1)));
    if (cell.result === undefined) throw this.breakWith(cycleError([cell, cell]));
    if ("error" in cell.result) throw cell.result.error;
    return cell.result.value;
  }

  private make(cell: VariableCell, outer: () => unknown): void {
    const { name, place, make } = cell.binding;
    const owner = `variable "${name}"`;
    const failed = (cause: unknown): TestError => {
      if (this.broken) return this.broken;
      if (cause instanceof Refusal) return this.breakWith(place.usage(cause.message));
      return this.breakWith(causedBy(cause, { kind: "setup", summary: `${owner} failed in set-up` }, place));
    };
    const settle = (): void => {
      cell.pending = false;
    };
    this.cells.set(cell.binding, cell);
    try {
      const value = this.within(() => make(outer, this.cleanups.of(owner, place)), cell);
      cell.result = { value };
      // Only real promises are followed, since other thenables, such as query builders, start work when `then` is
      // called.
      if (util.types.isPromise(value)) value.then(undefined, failed).then(settle);
      else settle();
    } catch (cause) {
      cell.result = { error: failed(cause) };
      settle();
    }
  }

  private breakWith(error: TestError): TestError {
    this.broken ??= error;
    return this.broken;
  }
}

function cycleError(cells: VariableCell[]): TestError {
  const [{ binding }] = cells as [VariableCell];
  const names = cells.map((each) => each.binding.name);
  const hint = binding.replaces
    ? `. An override reads the value that it replaces as in ${binding.name}.is((outer) => outer())`
    : "";
  return binding.place.usage(`variables depend on each other in a cycle: ${names.join(" → ")}${hint}`);
}
