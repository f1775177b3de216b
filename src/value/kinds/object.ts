/** Whether this is `Object.prototype`, of any realm: Jest runs tests in one of their own. */
export function isPlainPrototype(prototype: object | null): boolean {
  if (prototype === Object.prototype) return true;
  if (prototype === null || Object.getPrototypeOf(prototype) !== null) return false;
  return Object.hasOwn(prototype, "isPrototypeOf") && prototype.constructor?.name === "Object";
}

/** Whether a value's prototype is `Object.prototype` or null. */
export function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === null || isPlainPrototype(prototype);
}
