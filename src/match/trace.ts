import { amended } from "../failure/test-error";
import { plural } from "../failure/visible";
import { preview } from "../value/preview";
import { demandWork } from "./arguments";
import { inFrame } from "./failure-frames";
import { shownTree } from "./messages/show";

/**
 * What `trace` hands to its function.
 *
 * @example
 * const signUp = (t: Trace) => t.step("sign up");
 */
export interface Trace {
  /** Notes that a step begins. */
  step(text: string): void;
  /** Notes a value as it is now, and returns it. */
  value<T>(key: string, value: T): T;
}

const MOST_KEPT = 100;

/**
 * Runs `work`, sync or async. If it fails, the failure shows the steps and values that it noted.
 *
 * @example
 * trace((t) => {
 *   t.step("place the order");
 *   const order = t.value("order", placeOrder(cart));
 *   check(order.total).satisfies(gt(0));
 * });
 */
export function trace<T>(work: (t: Trace) => T): T {
  demandWork(work, trace, "trace needs a function");
  const crumbs: Array<() => string> = [];
  let dropped = 0;
  const leave = (crumb: () => string): void => {
    if (crumbs.push(crumb) <= MOST_KEPT) return;
    crumbs.shift();
    dropped++;
  };
  const t: Trace = {
    step: (text) => leave(() => String(text)),
    value(key, value) {
      const tree = shownTree(value);
      leave(() => `${key} = ${preview(tree)}`);
      return value;
    },
  };
  return inFrame(
    (error) => {
      const lines = [
        ...(dropped > 0 ? [`… ${plural(dropped, "earlier note")}`] : []),
        ...crumbs.map((crumb) => crumb()),
      ];
      return amended(error, { details: { ...error.details, trace: [...lines, ...(error.details.trace ?? [])] } });
    },
    () => work(t),
  );
}
