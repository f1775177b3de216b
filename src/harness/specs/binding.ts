import type { Cleanup } from "../fixtures/cleanups";
import type { Place } from "../place";
import { BINDING } from "./variable-types";

/** One way to make a variable's value: its declaration, or an override. */
export interface Binding {
  /** The variable's name. */
  name: string;
  place: Place;
  /** For an override: the declaration, and how the override reads in a test's name. */
  replaces?: { declaration: Binding; describe(): string };
  /** A fixture's or a step's value is handed to the test, so this only runs where it has none. */
  make(outer: () => unknown, cleanup: Cleanup): unknown;
}

export function bindingOf(value: unknown): Binding | undefined {
  return (value as { [BINDING]?: Binding } | null | undefined)?.[BINDING];
}
