// How a runner lays out its `.snap` files. It is plain data and is stored in each patch, so accepting needs no runner.

export const OBJECTS = ["exports", "snapshot"] as const;
export const ORDERS = ["natural", "code-unit", "appended"] as const;
export const ESCAPES = ["minimal", "dollars", "controls"] as const;

export interface Dialect {
  /** The lines before the first entry of a new file, or an empty string. See `isHarmlessHeader`. */
  header: string;
  /** The variable that holds the entries, as in ``exports[`key`] = `text`;``. */
  object: (typeof OBJECTS)[number];
  semicolon: boolean;
  /** Where a new entry goes. `natural` sorts 9 before 10, and `appended` does not sort. */
  order: (typeof ORDERS)[number];
  /** What is escaped beside backticks, backslashes and `${`: nothing, every `$`, or control characters. */
  escapes: (typeof ESCAPES)[number];
  /** With `json`, a key is escaped as in JSON, and sorted in that form. */
  keys?: "json";
}

/** The layout that most runners share. */
export const USUAL_DIALECT: Dialect = {
  header: "",
  object: "exports",
  semicolon: true,
  order: "natural",
  escapes: "minimal",
};

const HARMLESS = /\/\/.*|\/\*[\s\S]*?\*\/|'use strict';?|export const snapshot = \{\};/g;

/** The runner executes its `.snap` files, so a header from a patch may hold only comments and known declarations. */
export const isHarmlessHeader = (header: string): boolean => header.replace(HARMLESS, "").trim() === "";
