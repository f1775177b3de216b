export type { Change, Expectations, Outcome, To } from "./harness/specs/outcome-types";
export { spec } from "./harness/specs/spec";
export type { Runner, Spec, Step } from "./harness/specs/spec-types";
export type { Override, Variable } from "./harness/specs/variable-types";
