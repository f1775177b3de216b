/** State that outlives `jest.resetModules()`, which loads the library again in the same test file. */
export function sharedState<T>(name: string, create: () => T): T {
  const key = Symbol.for(`test-better.${name}`);
  const holder = globalThis as unknown as Record<symbol, T>;
  if (!(key in holder)) Object.defineProperty(holder, key, { value: create(), configurable: true });
  return holder[key] as T;
}
