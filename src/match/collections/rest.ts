/** Stands for any run of elements in an array pattern. */
export const REST: unique symbol = Symbol.for("test-better.rest");

export const MISPLACED_REST = "rest stands for elements only in an array inside like(…) or exactly(…)";
