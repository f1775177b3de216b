import type { Node } from "@babel/types";
import { isFunction } from "./bindings";
import type { Call } from "./calls";
import { startOf, stringValue } from "./parse";

export interface TestCall {
  /** A computed title has a blank in the place of each part that is filled in. */
  title: string;
  isComputed: boolean;
  start: number;
}

/** Whether a node is a function, or a wrapper around one such as `withFixtures(fixtures, () => …)`. */
export const holdsBody = (node: Node): boolean =>
  isFunction(node) || (node.type === "CallExpression" && node.arguments.some(holdsBody));

/** The placeholders in the title of a table test: `%s` and the like, and `$name`. */
export const PLACEHOLDERS = /%[a-zO#$]|\$[\w.#]+/g;

/** The calls around a call that have a title and a function, the outermost first. */
export function testsAround({ path }: Call): TestCall[] {
  const tests: TestCall[] = [];
  for (let each = path.parent; each; each = each.parent) {
    const { node } = each;
    if (node.type !== "CallExpression" || !node.arguments.some(holdsBody)) continue;
    const [first] = node.arguments;
    const written = stringValue(first);
    const parts = first?.type === "TemplateLiteral" ? first.quasis.map(({ value }) => value.cooked) : undefined;
    const title = written ?? parts?.join(" ");
    if (title !== undefined) tests.unshift({ title, isComputed: written === undefined, start: startOf(node) });
  }
  return tests;
}

/** The tests and suites around a call whose titles are not computed. */
export const titledTestsAround = (call: Call): TestCall[] => testsAround(call).filter(({ isComputed }) => !isComputed);
