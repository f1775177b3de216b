/** Remembers each result. It is for what thousands of snapshots or patches ask about a few files. */
export function memoized<T, Key = string>(work: (key: Key) => T): (key: Key) => T {
  const results = new Map<Key, T>();
  return (key) => {
    if (!results.has(key)) results.set(key, work(key));
    return results.get(key) as T;
  };
}

/** The same for as long as the key lives. The further arguments are those of the first call. */
export function memoizedWeakly<Key extends object, Rest extends unknown[], T>(
  work: (key: Key, ...rest: Rest) => T,
): (key: Key, ...rest: Rest) => T {
  const results = new WeakMap<Key, T>();
  return (key, ...rest) => {
    if (!results.has(key)) results.set(key, work(key, ...rest));
    return results.get(key) as T;
  };
}
