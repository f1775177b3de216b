export function isObjectLike(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

/**
 * Whether `await` would wait for a value. It checks with `in` first, since a proxy may return a function for any name.
 */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObjectLike(value) && "then" in value && typeof value.then === "function";
}
