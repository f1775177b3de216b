import type { Cleanup } from "../fixtures/cleanups";
import type { DeclarationSite } from "../place";
import { BINDING } from "./variable-types";

/** One way to make a variable's value: its declaration, or an override. */
export interface VariableBinding {
  /** The variable's name. */
  name: string;
  place: DeclarationSite;
  /** For an override: the declaration, and how the override reads in a test's name. */
  replaces?: { declaration: VariableBinding; describe(): string };
  /**
   * Makes the value. For a fixture or a step, whose value is provided from outside, it runs only if that is missing.
   */
  make(outer: () => unknown, cleanup: Cleanup): unknown;
}

export function bindingOf(value: unknown): VariableBinding | undefined {
  return (value as { [BINDING]?: VariableBinding } | null | undefined)?.[BINDING];
}
