import { Refusal } from "../../base/refusal";
import { misuse } from "../../failure/raise";
import { previewArgument } from "../../value/arguments";
import { describeFunction, nameOfValue } from "../names";
import { DeclarationSite } from "../place";
import type { AnyFunction } from "../test-function";
import type { VariableBinding } from "./binding";
import { currentRun } from "./run";
import { BINDING, type Override, type Readable, type Variable } from "./variable-types";

/** Refuses a value that one test could change for the next. */
export function checkShareable(name: string, value: unknown, form: string): void {
  if (typeof value !== "object" || value === null) return;
  throw new Refusal(
    `all tests would share one ${previewArgument(value)} as "${name}": give a function that makes it, as in ${form}`,
  );
}

export function readable(binding: VariableBinding): Readable<unknown> {
  function read(): unknown {
    const run = currentRun();
    if (run !== undefined && !run.ended) return run.read(binding);
    const summary = run
      ? `"${binding.name}" was read after its test had ended: is an await missing?`
      : `"${binding.name}" has a value only while a test runs: read it inside a function, or pass it without calling it`;
    throw misuse(read, summary);
  }
  return Object.assign(Object.defineProperty(read, "name", { value: binding.name }), { [BINDING]: binding });
}

export function variable(declaration: VariableBinding): Variable<unknown> {
  const { name } = declaration;
  function is(value: unknown): Override {
    const place = new DeclarationSite(is);
    place.guard(() => checkShareable(name, value, `${name}.is(() => …)`));
    const isFunction = typeof value === "function";
    const describe = (): string =>
      `${name} is ${isFunction ? describeFunction(value as AnyFunction, place, "is") : nameOfValue(value)}`;
    const make = isFunction ? (value as VariableBinding["make"]) : () => value;
    const binding: VariableBinding = { name, place, make, replaces: { declaration, describe } };
    return { [BINDING]: binding } as unknown as Override;
  }
  return Object.assign(readable(declaration), { is });
}
