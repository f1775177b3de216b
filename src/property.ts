export { forAll } from "./harness/properties/for-all";
export type { PropertyOptions } from "./harness/properties/settings";
export type { Strategy } from "./harness/properties/strategy";
