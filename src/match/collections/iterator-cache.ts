/** What an iterator gave, or what it threw. */
export type Reading = unknown[] | { error: unknown };

let readings: WeakMap<object, Reading> | undefined;

/** An iterator is used up by reading it, so what it gave is kept for the next matcher and for the message. */
export const readingOf = (iterator: unknown): Reading | undefined => readings?.get(iterator as object);

export function keepReading(iterator: object, reading: Reading): Reading {
  readings ??= new WeakMap();
  readings.set(iterator, reading);
  return reading;
}
