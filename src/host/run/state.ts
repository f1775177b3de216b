const KEY = Symbol.for("test-better.state");

function allStates(): Map<string, unknown> {
  const holder = globalThis as { [KEY]?: Map<string, unknown> };
  if (!(KEY in holder)) Object.defineProperty(holder, KEY, { value: new Map(), configurable: true });
  return holder[KEY] as Map<string, unknown>;
}

const states = allStates();

/** State that outlives `jest.resetModules()`, which loads the library again in the same test file. */
export function sharedState<T>(name: string, initial: T): T {
  if (!states.has(name)) states.set(name, initial);
  return states.get(name) as T;
}
