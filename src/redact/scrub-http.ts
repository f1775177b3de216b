// Hides what differs between two equal HTTP exchanges: the server's port, the time and the connection headers.
import type { Serializer } from "../value/serializers";
import type { Scrubber } from "./scrubber";

const WITH_SERIALIZER = Symbol.for("test-better.scrubber's serializer");

/** These headers describe the connection and not the message, and differ between runtimes and their versions. */
const CONNECTION_HEADERS = ["connection", "keep-alive", "transfer-encoding"];

const DATE = "[date]";

/** happy-dom's Headers has no `Symbol.toStringTag`, so it is recognised by a method. */
const isHeaders = (value: unknown): value is Headers =>
  typeof value === "object" &&
  value !== null &&
  ((value as Record<symbol, unknown>)[Symbol.toStringTag] === "Headers" || "getSetCookie" in value);

/** This is a serializer because a scrubber could not tell the Date header from a date in the body, or drop a header. */
const STEADY_HEADERS: Serializer<Headers> = {
  test: isHeaders,
  serialize(headers) {
    const copy = new (headers.constructor as typeof Headers)(headers);
    for (const name of CONNECTION_HEADERS) copy.delete(name);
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
