import type { DeclarationSite } from "../place";
import { runnerContext } from "../runner-context";
import {
  type AnyFunction,
  openParameters,
  type RegisterTest,
  refuseUnfinished,
  testFunction,
  uniqueNames,
} from "../test-function";

export interface Row {
  name: string;
  values: readonly unknown[];
}

/** Registers a test that calls `body` for each row. */
export function registerRows(
  test: RegisterTest,
  rows: readonly Row[],
  body: AnyFunction,
  place: DeclarationSite,
): void {
  const width = rows.reduce((most, { values }) => Math.max(most, values.length), 0);
  // The runner's context is passed only if the function declares a parameter for it, so `(...numbers)` does not get it.
  const wantsContext = openParameters(body, width) > 0;
  const unique = uniqueNames();
  for (const { name, values } of rows) {
    const run = testFunction(body, width, (self, args) => {
      place.guard(() => refuseUnfinished(body, width, args));
      const all = wantsContext ? [...Array.from({ length: width }, (_, index) => values[index]), ...args] : values;
      return Reflect.apply(body, runnerContext(self, args), all);
    });
    place.call(test, unique(name), run);
  }
}
