/** Caches a function's result for each key. */
export function memoized<T, Key = string>(work: (key: Key) => T): (key: Key) => T {
  const results = new Map<Key, T>();
  return (key) => {
    if (!results.has(key)) results.set(key, work(key));
    return results.get(key) as T;
  };
}

/**
 * `memoized` with weakly held keys. Further arguments are not part of the key: only those of the first call are used.
 */
export function memoizedWeakly<Key extends object, Rest extends unknown[], T>(
  work: (key: Key, ...rest: Rest) => T,
): (key: Key, ...rest: Rest) => T {
  const results = new WeakMap<Key, T>();
  return (key, ...rest) => {
    if (!results.has(key)) results.set(key, work(key, ...rest));
    return results.get(key) as T;
  };
}
