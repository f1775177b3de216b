import type { AsyncLocalStorage } from "node:async_hooks";
import { runState } from "../../host/run/state";
import type { Layer } from "./options";

/** The state that applies to the snapshot assertions inside one sync or async call. */
export interface Scope {
  settings?: Layer;
  /** The assertion may be retried, so a mismatch fails in every mode and is not recorded. */
  trial?: boolean;
  /** Why no snapshot can be asserted here. */
  forbidden?: string;
}

// Made at first use, since an AsyncLocalStorage slows every promise in the process.
const state = runState.part<{ storage?: AsyncLocalStorage<Scope> }>("scope", {});

const NONE: Scope = {};

export function currentScope(): Scope {
  return state.storage?.getStore() ?? NONE;
}

/** Runs `work` in the current scope with some of its fields replaced. */
export function withScope<T>(changes: Scope, work: () => T): T {
  state.storage ??= new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)<Scope>();
  return state.storage.run({ ...currentScope(), ...changes }, work);
}
