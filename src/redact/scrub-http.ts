// What differs between two equal HTTP exchanges: the server's port, the time, and how the connection was kept.
import type { Serializer } from "../value/serializers";
import type { Scrubber } from "./scrubber";

const WITH_SERIALIZER = Symbol.for("test-better.scrubber's serializer");

/** They describe the connection and not the message, and differ between runtimes and their versions. */
const OF_CONNECTION = ["connection", "keep-alive", "transfer-encoding"];

const DATE = "[date]";

/** happy-dom's class has no brand. */
const isHeaders = (value: unknown): value is Headers =>
  typeof value === "object" &&
  value !== null &&
  ((value as Record<symbol, unknown>)[Symbol.toStringTag] === "Headers" || "getSetCookie" in value);

/** A rule on strings could not tell the Date header from a date in the body, or leave a header out. */
const STEADY_HEADERS: Serializer<Headers> = {
  test: isHeaders,
  serialize(headers) {
    const copy = new (headers.constructor as typeof Headers)(headers);
    for (const name of OF_CONNECTION) copy.delete(name);
    if (copy.has("date")) copy.set("date", DATE);
    return copy;
  },
};

export const withSteadyHeaders = (scrubber: Scrubber): Scrubber =>
  Object.assign(scrubber, { [WITH_SERIALIZER]: STEADY_HEADERS });

/** The serializers that some scrubbers bring along. */
export const serializersOf = (scrubbers: readonly Scrubber[]): Serializer[] => [
  ...new Set(scrubbers.flatMap((each) => (each as { [WITH_SERIALIZER]?: Serializer })[WITH_SERIALIZER] ?? [])),
];
