/** What an iterator gave, or what it threw. */
export type CachedIterator = unknown[] | { error: unknown };

let cache: WeakMap<object, CachedIterator> | undefined;

/** Reading an iterator uses it up, so its elements are cached for the next matcher and for the message. */
export const cachedIterator = (iterator: unknown): CachedIterator | undefined => cache?.get(iterator as object);

export function cacheIterator(iterator: object, reading: CachedIterator): CachedIterator {
  cache ??= new WeakMap();
  cache.set(iterator, reading);
  return reading;
}
