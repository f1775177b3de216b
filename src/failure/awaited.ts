// An asynchronous assertion that nobody awaits could fail after its runner has stopped listening.
import { failAtFileEnd } from "../host/run/file-end";
import { type CallOrigin, failureFrom } from "./raise";

type Handler<From, To> = ((value: From) => To | PromiseLike<To>) | null;

/** A promise that notices when it is awaited. It is a subclass, since `await` never calls the `then` of a plain one. */
class Watched<T> extends Promise<T> {
  declare name: string;
  declare origin: CallOrigin;
  declare withdraw: () => void;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // biome-ignore lint/suspicious/noThenProperty: it is a promise.
  override then<A = T, B = never>(onValue?: Handler<T, A>, onError?: Handler<unknown, B>): Promise<A | B> {
    this.withdraw();
    const next = super.then(onValue, onError);
    // Without an error handler, a failure passes to the next promise, so that one must be awaited instead.
    return onError ? next : mustBeAwaited(next, this.name, this.origin);
  }
}

/**
 * Wraps the promise of an async assertion. If it is neither awaited nor fulfilled by the end of the test file, the file
 * fails.
 */
export function mustBeAwaited<T>(result: Promise<T>, name: string, origin: CallOrigin): Promise<T> {
  const summary = `${name} was not awaited, so its test ended without its verdict: put await before the assertion`;
  const withdraw = failAtFileEnd(() => failureFrom(origin, { kind: "usage", summary }));
  const watched = new Watched<T>((resolve, reject) => {
    result.then((value) => {
      withdraw();
      resolve(value);
    }, reject);
  });
  return Object.defineProperties(watched, {
    name: { value: name },
    origin: { value: origin },
    withdraw: { value: withdraw },
  });
}
