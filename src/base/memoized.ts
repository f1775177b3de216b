/** Remembers each result. It is for what thousands of snapshots or patches ask about a few files. */
export function memoized<T>(work: (key: string) => T): (key: string) => T {
  const results = new Map<string, T>();
  return (key) => {
    if (!results.has(key)) results.set(key, work(key));
    return results.get(key) as T;
  };
}
